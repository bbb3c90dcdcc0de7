// Where in the standard library a name comes from. A name with two likely sources, such as `sleep` or `Queue`, is absent.

const words = (text: string): string[] => text.trim().split(/\s+/);

/** The modules whose names nobody gives to a variable, so that any attribute points to the module. */
export const MODULES: ReadonlySet<string> = new Set(
  words(`abc argparse ast asyncio atexit base64 binascii bisect builtins bz2 cmath codecs collections colorsys
    configparser contextlib contextvars csv ctypes dataclasses difflib doctest enum errno fnmatch fractions functools gc
    getpass graphlib gzip hashlib heapq hmac importlib inspect io ipaddress itertools json logging lzma math mimetypes
    multiprocessing os pathlib pickle random re shlex shutil smtplib sqlite3 ssl statistics struct subprocess sys
    tarfile tempfile textwrap threading tkinter tomllib traceback tracemalloc typing unicodedata unittest warnings
    weakref webbrowser zipfile zlib zoneinfo`),
);

/** The modules whose names are also common for variables or for their own members, and the attributes that tell. */
export const MODULE_ATTRIBUTES: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    array: "array",
    calendar: "isleap leapdays monthrange monthcalendar month_name month_abbr day_name day_abbr timegm Calendar",
    copy: "copy deepcopy",
    datetime: "datetime date time timedelta timezone tzinfo UTC MINYEAR MAXYEAR",
    decimal: "Decimal getcontext localcontext InvalidOperation ROUND_HALF_UP ROUND_HALF_EVEN ROUND_DOWN ROUND_UP",
    glob: "glob iglob escape",
    html: "escape unescape",
    keyword: "iskeyword kwlist",
    numbers: "Number Integral Rational Real Complex",
    operator:
      "itemgetter attrgetter methodcaller add sub mul truediv floordiv mod pow neg xor and_ or_ eq ne lt le gt ge",
    platform: "system machine release platform python_version",
    pprint: "pprint pformat PrettyPrinter",
    queue: "Queue LifoQueue PriorityQueue SimpleQueue Empty Full",
    secrets: "token_bytes token_hex token_urlsafe choice randbelow randbits compare_digest SystemRandom",
    signal: "signal alarm SIGINT SIGTERM SIGALRM SIGKILL SIG_IGN SIG_DFL",
    socket:
      "socket create_connection gethostname gethostbyname getaddrinfo AF_INET SOCK_STREAM SOCK_DGRAM SOL_SOCKET SO_REUSEADDR",
    string:
      "ascii_letters ascii_lowercase ascii_uppercase digits hexdigits punctuation printable whitespace capwords Template",
    time: "time time_ns sleep monotonic perf_counter perf_counter_ns process_time strftime strptime localtime gmtime mktime ctime",
    timeit: "timeit repeat default_timer Timer",
    types: "SimpleNamespace MappingProxyType FunctionType MethodType ModuleType GeneratorType",
    uuid: "uuid1 uuid3 uuid4 uuid5 UUID NAMESPACE_DNS NAMESPACE_URL",
  }).map(([module, attributes]) => [module, new Set(words(attributes))]),
);

/** Importing a package does not import these. */
export const SUBMODULES: readonly string[] = words(`collections.abc concurrent.futures ctypes.util ctypes.wintypes
  html.parser http.client http.cookies http.server importlib.metadata importlib.resources importlib.util logging.config
  logging.handlers multiprocessing.pool tkinter.filedialog tkinter.messagebox tkinter.ttk unittest.mock urllib.error
  urllib.parse urllib.request xml.dom.minidom xml.etree.ElementTree`);

/** A `type` counts only in an annotation or a subscript, and a `function` only where it is called. */
type MemberKind = "type" | "function" | "class";

const MEMBER_ROWS: readonly (readonly [module: string, kind: MemberKind, names: string])[] = [
  ["abc", "class", "ABC ABCMeta"],
  ["abc", "function", "abstractmethod"],
  ["bisect", "function", "bisect_left bisect_right insort"],
  ["collections", "class", "ChainMap Counter OrderedDict defaultdict deque"],
  ["collections", "function", "namedtuple"],
  ["concurrent.futures", "class", "ProcessPoolExecutor ThreadPoolExecutor"],
  ["contextlib", "function", "asynccontextmanager contextmanager"],
  ["copy", "function", "deepcopy"],
  ["dataclasses", "function", "asdict astuple dataclass field"],
  ["datetime", "class", "date datetime timedelta"],
  ["decimal", "class", "Decimal"],
  ["enum", "class", "Enum IntEnum"],
  ["fractions", "class", "Fraction"],
  ["functools", "function", "cached_property cmp_to_key lru_cache partial reduce total_ordering wraps"],
  ["heapq", "function", "heapify heappop heappush heappushpop heapreplace nlargest nsmallest"],
  ["io", "class", "BytesIO StringIO"],
  ["itertools", "function", "combinations combinations_with_replacement groupby islice permutations zip_longest"],
  ["math", "function", "ceil floor isqrt sqrt"],
  ["operator", "function", "attrgetter itemgetter"],
  ["pathlib", "class", "Path PurePath"],
  ["pprint", "function", "pprint"],
  ["typing", "class", "Any NamedTuple Protocol TypedDict TypeVar"],
  [
    "typing",
    "type",
    `Annotated AsyncGenerator AsyncIterator Awaitable Callable ClassVar DefaultDict Deque Dict Final FrozenSet Generator
    Generic Hashable Iterable Iterator List Literal Mapping NoReturn Optional Sequence Set Tuple Type Union`,
  ],
  ["urllib.parse", "function", "parse_qs urlencode urljoin urlparse"],
  ["uuid", "function", "uuid4"],
];

export const MEMBERS: ReadonlyMap<string, { module: string; kind: MemberKind }> = new Map(
  MEMBER_ROWS.flatMap(([module, kind, names]) => words(names).map((name) => [name, { module, kind }] as const)),
);

/** Packages that have members of the same names as a standard module. Code that names one may mean those. */
export const RIVALS: ReadonlyMap<string, RegExp> = new Map([
  ["collections", /prometheus/],
  ["dataclasses", /pydantic|\battrs?\b.*\bimport\b|\bimport attrs?\b/],
  ["enum", /sqlalchemy/],
  ["math", /numpy|sympy|cmath|torch|\bnp\./],
  ["pathlib", /fastapi|matplotlib\.path|PathPatch/i],
]);
