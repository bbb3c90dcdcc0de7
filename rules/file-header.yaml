name: File header
description: "The leading comments say which file this is and what it is for."
check:
  type: pattern_exists
  pattern: comment_block_starting_with
  value: "# ============"
  required_substrings: ["FILE: ", "PURPOSE:"]
error:
  message: "StructureError: the file has no header block"
  fix: |
    Start the file with these comment lines:
    # ============================================================
    # FILE: {filepath}
    # PURPOSE: what the file is for, in one line
    # ============================================================

defaults:
  severity: block
examples:
  fail:
    - |
      import os
    - |
      # ============
      # FILE: app.py
      import os
    - |
      import os
      # ============
      # FILE: app.py
      # PURPOSE: Serve the shop.
  pass:
    - |
      # ============
      # FILE: app.py
      # PURPOSE: Serve the shop.
      import os
