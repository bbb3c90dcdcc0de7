name: No disabled verification
description: "With certificate or signature checks off, anyone can pose as the server or forge a token. A switch that the user has to set is fine."
brief: never switch off TLS or JWT verification
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: disabled_verification
error:
  message: "DisabledVerificationError: {kind} verification is switched off"
  fix: >-
    Leave verification on. Name the CA file for a private certificate, and give a token's key and algorithm.
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, with verification left on.
defaults:
  severity: block
examples:
  fail:
    - |
      requests.get(url, verify=False)
    - |
      context.verify_mode = ssl.CERT_NONE
    - |
      ssl._create_default_https_context = ssl._create_unverified_context
    - |
      claims = jwt.decode(token, options={"verify_signature": False})
    - language: typescript
      code: |
        const agent = new https.Agent({ rejectUnauthorized: false });
    - language: typescript
      code: |
        process.env.NODE_TLS_REJECT_UNAUTHORIZED = "0";
    - language: typescript
      code: |
        jwt.verify(token, key, { algorithms: ["HS256", "none"] });
    - language: typescript
      code: |
        const token = jwt.sign(claims, "", { algorithm: "none" });
  pass:
    - |
      requests.get(url, verify="ca.pem")
    - |
      if args.insecure:
          context.verify_mode = ssl.CERT_NONE
    - |
      roots = solve(equation, verify=False)
    - language: typescript
      code: |
        const agent = new https.Agent({ rejectUnauthorized: !options.insecure });
    - language: typescript
      code: |
        if (options.insecure) {
          settings.rejectUnauthorized = false;
        }
