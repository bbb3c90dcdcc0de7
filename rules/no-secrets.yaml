name: No secrets
description: "A credential in code ends up in version control and logs. Placeholders, made-up keys such as `sk-1234567890abcdef` and well-known samples are fine."
brief: no secrets in code
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: secret_literals
error:
  message: "SecretError: this looks like {kind}"
  fix: >-
    Read it from an environment variable, and never write the value in the code.
defaults:
  severity: block
examples:
  fail:
    - |
      api_key = "q7Zp2Lx9Vb4Nw8Rt1Ky6"
    - |
      url = "postgres://app:h8Fq2Zr7Lp0Xw3Nd@db/app"
    - language: typescript
      code: |
        const apiKey: string = "q7Zp2Lx9Vb4Nw8Rt1Ky6";
    - language: typescript
      code: |
        const token = process.env.API_TOKEN ?? "q7Zp2Lx9Vb4Nw8Rt1Ky6";
    - |
      api_key = os.getenv("API_KEY") or "q7Zp2Lx9Vb4Nw8Rt1Ky6"
  pass:
    - |
      api_key = "your_api_key"
    - |
      api_key = "sk-xxxxxxxxxxxxxxxxxxxxxxxx"
    - |
      token = os.environ["SERVICE_TOKEN"]
    - |
      checksum = "9b74c9897bac770ffc029102a200c5de"
    - language: typescript
      code: |
        const apiKey = process.env.API_KEY ?? "your_api_key";
    - |
      next_page_token = "CAUQAA3kd9Xz81Lp"
