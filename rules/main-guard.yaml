name: Main guard
description: "A module does nothing when it is only imported."
check:
  type: pattern_exists
  pattern: if_name_main
error:
  message: "StructureError: the file has no main guard"
  fix: |
    End the file with:
    if __name__ == "__main__":
        main()

defaults:
  severity: block
examples:
  fail:
    - |
      main()
    - |
      def run():
          if __name__ == "__main__":
              main()
  pass:
    - |
      if __name__ == "__main__":
          main()
    - |
      if '__main__' == __name__:
          main()
