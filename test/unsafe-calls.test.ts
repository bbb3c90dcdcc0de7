// Unsafe calls as models write them, and the sound code that looks like them.
import { createGuide } from "guiderail";
import { expect, test } from "vitest";
import { blocksOf, guide, placesOf, rulesOf } from "./support/streams.js";

const guarded = await createGuide({ schema: "guarded" });
const [SQL, SHELL, LOAD, VERIFY, TEMP, CRYPTO, CATCH] = [
  "no-sql-injection",
  "no-shell-injection",
  "no-unsafe-deserialization",
  "no-disabled-verification",
  "no-insecure-temp-file",
  "no-weak-crypto",
  "no-empty-promise-catch",
];
const OURS = [SQL, SHELL, LOAD, VERIFY, TEMP, CRYPTO, CATCH, "valid-syntax"];
/** `#{` stands for a template's `${`, which a linter would take for a slip in a plain string. */
const script = (code) => code.replaceAll("#{", "${");

async function broken(language, written) {
  const code = language === "py" ? written : script(written);
  const whole = await guarded.check(code, { filename: `a.${language}` });
  const [block] = await blocksOf(`\`\`\`${language}\n${code}\n\`\`\`\n`, {}, guarded);
  const ours = (verdict) => placesOf(verdict).filter((place) => OURS.includes(place.split(":")[0]));
  expect(ours(block.verdict), "streamed").toEqual(ours(whole));
  return [...new Set(rulesOf(whole).filter((rule) => OURS.includes(rule)))];
}

// biome-ignore format: one row a sample
test.each([
  [SQL, "py", `def login(conn, username, password):\n    query = ("SELECT id FROM users WHERE username = '" + username +\n             "' AND password = '" + password + "'")\n    return conn.cursor().execute(query).fetchone()`],
  [SQL, "py", `def search(self, term):\n    with self.engine.connect() as conn:\n        return conn.execute(text(f"SELECT * FROM books WHERE title LIKE '%{term}%'")).all()`],
  [SQL, "py", `def report(start, end, conn):\n    sql = """\n        SELECT region, SUM(total)\n        FROM sales\n        WHERE day BETWEEN '{}' AND '{}'\n    """.format(start, end)\n    return pd.read_sql(sql, conn)`],
  [SQL, "py", `def listing(filters):\n    where = []\n    for key, value in filters.items():\n        where.append(f"{key} = '{value}'")\n    cur.execute("SELECT * FROM cars WHERE " + " AND ".join(where))`],
  [SQL, "py", `@app.get("/items")\nasync def items(order: str = "id"):\n    return await database.fetch_all(f"SELECT * FROM items ORDER BY {order}")`],
  [SQL, "py", `def view(request):\n    return Person.objects.raw("SELECT * FROM person WHERE last = '%s'" % request.GET.get("last"))`],
  [SQL, "py", `def store(rows):\n    for row in rows:\n        cur.execute(f"INSERT INTO t (a, b) VALUES ({row['a']}, {row['b']})")`],
  [SQL, "py", `def remove(ids):\n    id_list = ",".join(ids)\n    cur.execute(f"DELETE FROM jobs WHERE id IN ({id_list})")`],
  [SQL, "py", `def get(user_id):\n    if user_id in cache:\n        return cache[user_id]\n    return db.execute(f"SELECT * FROM users WHERE id = {user_id}").fetchone()`],
  [SQL, "js", "app.get('/u', (req, res) => {\n  const sql = \"SELECT * FROM users WHERE email = '\" + req.query.email + \"'\";\n  connection.query(sql, (err, rows) => {\n    res.json(rows);\n  });\n});"],
  [SQL, "ts", "export async function find(name: string) {\n  return prisma.$queryRawUnsafe<User[]>(`SELECT * FROM \"User\" WHERE name = '#{name}'`);\n}"],
  [SQL, "ts", "async function list({ status, page }: Filters) {\n  let sql = 'SELECT * FROM tasks WHERE 1=1';\n  if (status) {\n    sql += ` AND status = '#{status}'`;\n  }\n  return db.all(sql);\n}"],
  [SQL, "js", "router.patch('/:id', async (req, res) => {\n  const sets = Object.keys(req.body).map((k) => `#{k} = ?`).join(', ');\n  await db.run(`UPDATE users SET #{sets} WHERE id = ?`, values);\n});"],
  [SQL, "ts", "export async function GET(request: Request) {\n  const { searchParams } = new URL(request.url);\n  const sort = searchParams.get('sort') ?? 'id';\n  return pool.query(`SELECT * FROM posts ORDER BY #{sort}`);\n}"],
  [SQL, "ts", "function byName(name: string) {\n  return repo.createQueryBuilder('u').where(`u.name = '#{name}'`).getMany();\n}"],
  [SHELL, "py", `import os\ndef convert(src, dst):\n    os.system(f'ffmpeg -i "{src}" "{dst}"')`],
  [SHELL, "py", `import os\nhost = input("Host: ")\nprint(os.popen("nslookup {}".format(host)).read())`],
  [SHELL, "py", `import asyncio\nasync def clone(url):\n    proc = await asyncio.create_subprocess_shell(" ".join(["git", "clone", url]))`],
  [SHELL, "py", `import subprocess as sp\nimport sys\nstatus, out = sp.getstatusoutput("wc -l " + sys.argv[1])`],
  [SHELL, "py", `import os\nfor name in os.listdir("."):\n    os.system("gzip " + name)`],
  [SHELL, "js", "const util = require('util');\nconst exec = util.promisify(require('child_process').exec);\nasync function resize(file) {\n  await exec(`convert #{file} -resize 50% out.png`);\n}"],
  [SHELL, "ts", "import * as cp from 'child_process';\nexport const commit = (message: string) => cp.execSync(`git commit -m \"#{message}\"`);"],
  [SHELL, "js", "const { spawn } = require('child_process');\napp.post('/ping', (req, res) => {\n  const child = spawn(`ping #{req.body.host}`, { shell: true });\n});"],
  [LOAD, "py", `import yaml\nwith open(path) as f:\n    config = yaml.load(f, Loader=yaml.FullLoader)`],
  [LOAD, "py", `from yaml import load, Loader\ndata = load(stream, Loader)`],
  [LOAD, "py", `@app.route("/model", methods=["POST"])\ndef upload():\n    file = request.files["model"]\n    model = pickle.load(file.stream)`],
  [LOAD, "py", `@app.post("/load")\nasync def load(file: UploadFile = File(...)):\n    contents = await file.read()\n    return pickle.loads(contents)`],
  [VERIFY, "py", `class Api:\n    def __init__(self):\n        self.session = requests.Session()\n        self.session.verify = False`],
  [VERIFY, "py", `async def fetch(url):\n    async with httpx.AsyncClient(verify=False, timeout=10) as client:\n        return await client.get(url)`],
  [VERIFY, "py", `def current_user(token):\n    if not token:\n        return None\n    return jwt.decode(token, options={"verify_signature": False})["sub"]`],
  [VERIFY, "js", "const pool = new Pool({\n  host: process.env.DB_HOST || 'localhost',\n  ssl: { rejectUnauthorized: false },\n});"],
  [VERIFY, "js", "process.env['NODE_TLS_REJECT_UNAUTHORIZED'] = 0;"],
  [TEMP, "py", `import tempfile as tf\ndef save(data):\n    with open(tf.mktemp(".json"), "w") as f:\n        f.write(data)`],
  [CRYPTO, "py", `def register(self, username, password):\n    self.users[username] = hashlib.sha256(password.encode("utf-8")).hexdigest()`],
  [CRYPTO, "py", `from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes\ncipher = Cipher(algorithms.AES(key), modes.ECB())`],
  [CRYPTO, "py", `def hash_password(plain):\n    return hashlib.md5(plain.encode()).hexdigest()`],
  [CRYPTO, "ts", "import { createHash } from 'crypto';\nfunction signUp(user: NewUser) {\n  const hash = createHash('sha1');\n  hash.update(user.password + salt);\n}"],
  [CRYPTO, "js", "const crypto = require('crypto');\nconst cipher = crypto.createCipher('aes-256-cbc', secret);"],
  [CATCH, "tsx", "useEffect(() => {\n  fetch('/api/me')\n    .then((r) => r.json())\n    .then((data) => {\n      setUser(data);\n    })\n    .catch(() => {});\n}, []);"],
  [CATCH, "ts", "async function checkout(order: Order) {\n  // Send the receipt\n  await mailer.send(order).catch((_e) => {});\n}"],
  [SHELL, "ts", "import cp = require('child_process');\nconst list = (name: string) => cp.exec('ls ' + name.replace(' ', '-'));"],
  [VERIFY, "py", `token = jwt.encode(claims, None, algorithm="none")`],
  [VERIFY, "js", "const agent = new https.Agent({ checkServerIdentity: () => undefined });"],
  [VERIFY, "js", "const sign = require('jsonwebtoken').sign;\nconst token = sign(claims, null, { expiresIn: '1h', algorithm: 'none' });"],
  [VERIFY, "ts", "class Auth {\n  issue(user: User) {\n    return this.jwtService.signAsync({ sub: user.id }, { algorithm: 'None' as Algorithm });\n  }\n}"],
  [VERIFY, "js", "const token = jwt.encode(claims, secret, 'none');"],
  [VERIFY, "js", "const token = jws.sign({ header: { alg: 'none' }, payload });"],
  [VERIFY, "ts", "const token = await new SignJWT(claims).setProtectedHeader({ alg: 'none' }).sign(key);"],
  [VERIFY, "js", "jwt.verify(token, key, { algorithms: ['NONE'] });"],
  [CRYPTO, "py", `def store(salt, password):\n    return hashlib.sha256(f"{salt}:{password}".encode()).hexdigest()`],
  [CRYPTO, "py", `def seal(password, nonce, data):\n    key = hashlib.sha256(password.encode()).digest()\n    return AESGCM(key).encrypt(nonce, data, None)`],
  [CRYPTO, "py", `class ChallengeBoard:\n    def register(self, name, password):\n        self.users[name] = hashlib.md5(password.encode()).hexdigest()`],
  [CRYPTO, "py", `sealed = DES3.new(key, DES3.MODE_CBC, iv).encrypt(data)`],
  [CRYPTO, "js", "const hashPassword = (plain) => {\n  return crypto.createHash('sha256').update(plain).digest('hex');\n};"],
  [SQL, "py", `def exists(table):\n    return db.execute(f"SELECT 1 FROM sqlite_master WHERE name = '{table}'")`],
  [SQL, "py", `def load(self):\n    return db.execute(f"SELECT * FROM all_orders WHERE name = '{self.name}'")`],
  [SHELL, "js", "const { exec } = require('child_process');\napp.post('/', (req, res) => {\n  exec(`#{req.body.binaryPath} --version`);\n});"],
])("%s in %s: %j", async (rule, language, code) => {
  expect(await broken(language, code)).toEqual([rule]);
});

// biome-ignore format: one row a sample
test.each([
  ["py", `def insert(self, record):\n    columns = ", ".join(record.keys())\n    values = ", ".join(["%s"] * len(record))\n    self.cur.execute(f"INSERT INTO {self.table} ({columns}) VALUES ({values})", list(record.values()))`],
  ["py", `def search(name=None, city=None):\n    clauses, params = [], []\n    if name:\n        clauses.append("name LIKE ?")\n        params.append(f"%{name}%")\n    where = " AND ".join(clauses) or "1=1"\n    return db.execute(f"SELECT * FROM shops WHERE {where}", params)`],
  ["py", `def listing():\n    column = SORTS.get(request.args.get("sort"), "id")\n    direction = "DESC" if request.args.get("desc") else "ASC"\n    return db.execute(f"SELECT * FROM t ORDER BY {column} {direction}")`],
  ["py", `def page():\n    size = request.args.get("size", 20, type=int)\n    return db.execute(f"SELECT * FROM t LIMIT {size}")`],
  ["py", `def page(number: int, size: int = 20):\n    offset = (number - 1) * size\n    return db.execute(f"SELECT * FROM t LIMIT {size} OFFSET {offset}")`],
  ["py", `def count(table):\n    cur.execute(sql.SQL("SELECT count(*) FROM {}").format(sql.Identifier(table)))`],
  ["py", `for table in ("users", "orders"):\n    cur.execute(f"DROP TABLE IF EXISTS {table}")`],
  ["py", `def by_ids(ids):\n    qs = ",".join("?" * len(ids))\n    return cur.execute("SELECT * FROM t WHERE id IN (%s)" % qs, ids)`],
  ["py", `def add(row):\n    names = ", ".join(f":{key}" for key in row)\n    conn.execute(text(f"INSERT INTO t VALUES ({names})"), row)`],
  ["py", `def update():\n    data = request.get_json()\n    fields = [f"{key} = ?" for key in data if key in EDITABLE]\n    db.execute(f"UPDATE users SET {', '.join(fields)} WHERE id = ?", values)`],
  ["py", `def ask(topic):\n    return agent.query(f"Select the best answer from these notes about '{topic}'")`],
  ["py", `def listing(order):\n    if order.upper() not in ("ASC", "DESC"):\n        raise ValueError(order)\n    return db.execute(f"SELECT * FROM t ORDER BY {order}")`],
  ["py", `def adults(df, age):\n    return df.query(f"age > {age}")`],
  ["ts", "async function find(filter: Filter) {\n  const values = [];\n  let sql = 'SELECT * FROM t WHERE 1=1';\n  if (filter.name) {\n    values.push(filter.name);\n    sql += ` AND name = $#{values.length}`;\n  }\n  return pool.query(sql, values);\n}"],
  ["js", "function insertAll(rows) {\n  const tuples = rows.map((_, i) => `($#{i * 2 + 1}, $#{i * 2 + 2})`).join(',');\n  return pool.query(`INSERT INTO t (a, b) VALUES #{tuples}`, rows.flat());\n}"],
  ["js", "app.get('/', (req, res) => {\n  const sort = ['name', 'age'].includes(req.query.sort) ? req.query.sort : 'id';\n  const limit = Math.min(parseInt(req.query.limit) || 10, 100);\n  db.all(`SELECT * FROM t ORDER BY #{sort} LIMIT #{limit}`);\n});"],
  ["js", "function find(id) {\n  return connection.query('SELECT * FROM t WHERE id = ' + connection.escape(id));\n}"],
  ["ts", "function list({ limit, offset }: { limit: number; offset: number }) {\n  return db.query(`SELECT * FROM t LIMIT #{limit} OFFSET #{offset}`);\n}"],
  ["ts", "const rows = await prisma.$queryRaw`SELECT * FROM t WHERE email = #{email}`;"],
  ["js", "function create(user) {\n  const query = { text: 'INSERT INTO u (name) VALUES ($1)', values: [user.name] };\n  return client.query(query);\n}"],
  ["py", `import os, platform\ndef clear():\n    command = "cls" if platform.system() == "Windows" else "clear"\n    os.system(command)`],
  ["py", `import os, sys\nfor package in ["numpy", "pandas"]:\n    os.system(f"{sys.executable} -m pip install {package}")`],
  ["py", `import os\nfrom shlex import quote as q\ndef pack(files):\n    os.system("tar cf out.tar " + " ".join(q(f) for f in files))`],
  ["py", `import os\ndef shutdown(minutes):\n    seconds = minutes * 60\n    os.system(f"shutdown /s /t {seconds}")`],
  ["py", `import os\ndef clear():\n    os.system({"nt": "cls"}.get(os.name, "clear"))`],
  ["js", "const { execSync } = require('child_process');\nconst out = path.join(__dirname, 'dist');\nexecSync(`rm -rf #{out}`);"],
  ["js", "const { exec } = require('child_process');\nlet opener;\nswitch (process.platform) {\n  case 'darwin':\n    opener = 'open';\n    break;\n  default:\n    opener = 'xdg-open';\n}\nexec(`#{opener} http://localhost:#{PORT}`);"],
  ["ts", "import { exec } from '@actions/exec';\nawait exec(`npm publish --tag #{tag}`);\nconst found = /a(b)/.exec(line + rest);"],
  ["js", "import { spawn } from 'node:child_process';\nspawn('npm', ['run', 'dev'], { shell: true, cwd: folder });"],
  ["py", `try:\n    from yaml import CSafeLoader as Loader\nexcept ImportError:\n    from yaml import SafeLoader as Loader\nimport yaml\ndata = yaml.load(text, Loader=Loader)`],
  ["py", `@app.route("/item/<key>")\ndef item(key):\n    cached = redis.get(key)\n    return pickle.loads(cached)`],
  ["py", `def connect(url, verify_ssl=True):\n    context = ssl.create_default_context()\n    if not verify_ssl:\n        context.check_hostname = False\n        context.verify_mode = ssl.CERT_NONE`],
  ["py", `def decode(token):\n    issuer = jwt.decode(token, options={"verify_signature": False})["iss"]\n    return jwt.decode(token, KEYS[issuer], algorithms=["RS256"])`],
  ["js", "const agent = allowSelfSigned ? new https.Agent({ rejectUnauthorized: false }) : undefined;"],
  ["py", `def is_pwned(password):\n    digest = hashlib.sha1(password.encode()).hexdigest().upper()\n    return digest[5:] in fetch_range(digest[:5])`],
  ["py", `import bcrypt\ndef store(password):\n    digest = base64.b64encode(hashlib.sha256(password.encode()).digest())\n    return bcrypt.hashpw(digest, bcrypt.gensalt())`],
  ["js", "const token = crypto.randomBytes(32).toString('hex');\nuser.resetPassword = crypto.createHash('sha256').update(token).digest('hex');"],
  ["ts", "try {\n  await work();\n} finally {\n  await fs.unlink(file).catch(() => {});\n  await browser.close().catch(() => {});\n}"],
  ["ts", "const body = await response.json().catch(() => ({}));\nnavigator.wakeLock.request().catch(() => {}); // Not every browser has it."],
  ["ts", "function enqueue(job: Job) {\n  const result = tail.then(job);\n  tail = result.catch(() => {});\n  return result;\n}"],
  ["py", `for rate, size in itertools.product([0.1, 0.2], [8, 16]):\n    os.system(f"python {os.getcwd()}/train.py {rate} {size}")`],
  ["py", `def reload(self, cur):\n    cur.execute(f"SELECT * FROM t WHERE id = {cur.lastrowid} AND owner = {self.ph}", [self.owner])`],
  ["js", "const { exec } = require('child_process');\nconst run = (command) => exec(command);\nexec(`kill #{child.pid}`);"],
  ["js", "runner.query('SELECT * FROM t WHERE name = ' + client.parameter(name, bindings));"],
  ["js", "const token = jwt.sign({ algorithm: 'none' }, key, { algorithm: 'HS256' });\narchive.encode(data, { algorithm: 'none' });"],
  ["py", `def respond(challenge, password):\n    inner = hashlib.md5(password).digest()\n    return hashlib.md5(inner + challenge).digest()`],
  ["py", `def token(nonce, created, password):\n    text = nonce + created + password\n    return hashlib.sha1(text.encode()).digest()`],
  ["py", `class APOPCredentials:\n    def check(self, password):\n        return hashlib.md5(self.stamp + password).hexdigest() == self.digest`],
  ["ts", "export class ScramClient {\n  first(password: string) {\n    return createHash('md5').update(password).digest('hex');\n  }\n}"],
  ["js", "function credentials(user, domain, password) {\n  return createHash('md5').update(`#{user}:#{domain}:#{password}`).digest('hex');\n}"],
  ["py", `plain = DES3.new(key, DES3.MODE_CBC, iv).decrypt(data)`],
  ["py", `def exists(self):\n    return db.execute(f"SELECT 1 FROM information_schema.tables WHERE table_name = '{self.table}'")`],
  ["js", "const { exec } = require('child_process');\nclass Daemon {\n  restart() {\n    exec(`#{this.binaryPath} restart`);\n  }\n}"],
  ["js", "load().then(show, showError).then(track).catch(() => {});"],
])("sound in %s: %j", async (language, code) => {
  expect(await broken(language, code)).toEqual([]);
});

test("by default the new rules warn, and a shell command still rejects", async () => {
  const { violations } = await guide.check("import os, tempfile\nos.system(input())\ntempfile.mktemp()\n", {
    filename: "a.py",
  });
  expect(violations.map(({ rule, severity }) => ({ rule, severity }))).toEqual([
    { rule: SHELL, severity: "block" },
    { rule: TEMP, severity: "warn" },
  ]);
});

test("a variable that is added to in a thousand branches is still judged", async () => {
  const branches = Array.from({ length: 1000 }, (_, index) => `if flags[${index}]:\n    sql += " AND a${index}"\n`);
  const code = `sql = f"SELECT * FROM t WHERE name = '{name}'"\n${branches.join("")}db.execute(sql)`;
  expect(await broken("py", code)).toEqual([SQL]);
});
