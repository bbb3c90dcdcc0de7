name: No unsafe deserialization
description: "`pickle`, and YAML without a safe loader, build whatever objects the data names, so the data can run code."
brief: no unsafe yaml.load or pickle on request data
check:
  type: ast_check
  check: unsafe_deserialization
error:
  message: "UnsafeDeserializationError: '{name}' lets the data run code"
  fix: >-
    Use yaml.safe_load for YAML, and JSON for data that comes over the network.
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, reading the data with yaml.safe_load or json.
defaults:
  severity: block
examples:
  fail:
    - code: |
        import yaml
        config = yaml.load(text)
      fixed: |
        import yaml
        config = yaml.safe_load(text)
    - code: |
        import yaml
        config = yaml.load(text, Loader=yaml.Loader)
      fixed: |
        import yaml
        config = yaml.safe_load(text)
    - |
      config = yaml.unsafe_load(text)
    - |
      raw = base64.b64decode(request.cookies["cart"])
      cart = pickle.loads(raw)
  pass:
    - |
      config = yaml.load(text, Loader=yaml.SafeLoader)
    - |
      from ruamel.yaml import YAML
      yaml = YAML()
      config = yaml.load(text)
    - |
      with open("model.pkl", "rb") as file:
          model = pickle.load(file)
