name: No SQL injection
description: "A value that is written into the text of a query can change what the query does."
brief: no SQL built from variables
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: sql_injection
error:
  message: "SqlInjectionError: '{name}' runs SQL that is built from a variable"
  fix: >-
    Put a placeholder in the SQL, and pass the value as a parameter. Check a table or column name against a fixed list first.
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, with each value passed as a parameter of the query. If the SQL is built on an earlier line, write it again here.
defaults:
  severity: block
examples:
  fail:
    - |
      cursor.execute(f"SELECT * FROM users WHERE name = '{name}'")
    - |
      def find(cursor, city):
          sql = "SELECT * FROM shops WHERE open = 1"
          if city:
              sql += " AND city = '%s'" % city
          return cursor.execute(sql)
    - |
      db.execute("SELECT * FROM items ORDER BY " + request.args["sort"])
    - language: typescript
      code: |
        const { id } = req.params;
        await pool.query(`DELETE FROM orders WHERE id = ${id}`);
  pass:
    - |
      cursor.execute("SELECT * FROM users WHERE name = %s", (name,))
    - |
      slots = ", ".join("?" for _ in ids)
      cursor.execute(f"SELECT * FROM {TABLE} WHERE id IN ({slots}) LIMIT {int(limit)}", ids)
    - |
      if sort not in ("name", "price"):
          raise ValueError(sort)
      cursor.execute(f"SELECT * FROM {quote_name(table)} ORDER BY {sort}")
    - language: typescript
      code: |
        await db.execute(sql`SELECT * FROM users WHERE id = ${id}`);
    - language: typescript
      code: |
        await db.query(`SELECT * FROM users WHERE id IN (${ids.map(() => "?").join(", ")})`, ids);
