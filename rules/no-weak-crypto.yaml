name: No weak cryptography
description: "DES, RC4 and ECB mode do not keep data secret, and a password under a fast hash can be guessed at great speed. Checksums are fine, and so is the answer to a protocol's challenge."
brief: no weak ciphers or fast password hashes
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: weak_crypto
error:
  message: "WeakCryptoError: {what} is not safe"
  fix: >-
    Encrypt with AES-GCM and a fresh nonce. Hash passwords with scrypt, Argon2, bcrypt or PBKDF2, and a random salt.
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, using AES-GCM to encrypt, or scrypt with a salt for a password.
defaults:
  severity: block
examples:
  fail:
    - |
      cipher = AES.new(key, AES.MODE_ECB)
    - |
      from Crypto.Cipher import DES
      cipher = DES.new(key, DES.MODE_CBC)
    - |
      salted = salt + password
      digest = hashlib.sha256(salted.encode()).hexdigest()
    - language: typescript
      code: |
        const cipher = crypto.createCipheriv("aes-128-ecb", key, null);
    - language: typescript
      code: |
        const digest = crypto.createHash("md5").update(password).digest("hex");
  pass:
    - |
      cipher = AES.new(key, AES.MODE_GCM)
    - |
      etag = hashlib.md5(body).hexdigest()
    - |
      digest = hashlib.pbkdf2_hmac("sha256", password.encode(), salt, 600_000)
    - |
      answer = hashlib.sha1(nonce + password).digest()
    - language: typescript
      code: |
        const digest = crypto.createHash("sha256").update(passwordResetToken).digest("hex");
