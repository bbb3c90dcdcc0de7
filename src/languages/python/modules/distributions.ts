// What can be told of a distribution that is declared and not installed, from its name alone.
import { isStandardModule } from "./standard-library.js";

const words = (text: string): string[] => text.trim().split(/\s+/);
const table = (text: string): ReadonlyMap<string, readonly string[]> =>
  new Map(text.split(";").map((row) => [words(row)[0] as string, words(row).slice(1)]));

/** Each row is a distribution, and the import names that its own name does not give away. */
const IMPORT_NAMES = table(`apache-airflow airflow; argon2-cffi argon2; attrs attr; beautifulsoup4 bs4; biopython Bio;
  cx-freeze cx_Freeze; dnspython dns; django-model-utils model_utils; django-oauth-toolkit oauth2_provider;
  djangorestframework-simplejwt rest_framework_simplejwt; drf-nested-routers rest_framework_nested; enum34 enum;
  faiss-cpu faiss; gdal osgeo; gitpython git; google-api-python-client googleapiclient apiclient google;
  grpcio grpc; grpcio-tools grpc_tools grpc google; grpcio-health-checking grpc_health; grpcio-reflection grpc_reflection;
  grpcio-status grpc_status; ipython IPython; matplotlib mpl_toolkits pylab; mysqlclient MySQLdb; newspaper3k newspaper;
  opencv cv2; opencv-contrib-python cv2; opencv-contrib-python-headless cv2; opencv-python cv2; opencv-python-headless cv2;
  paddlepaddle paddle; pillow PIL; pillow-simd PIL; protobuf google; py-cord discord; pycryptodome Crypto;
  pycryptodomex Cryptodome; pygobject gi; pymongo bson gridfs; pymupdf fitz; pynvml nvidia_smi; nvidia-ml-py pynvml;
  pyobjc objc AppKit Cocoa CoreFoundation Foundation Quartz; pyqt PyQt5; pytables tables; pytest py; pytorch torch;
  pygresql pg pgdb; python-sat pysat;
  python-multipart multipart; pywavelets pywt; pyyaml yaml; ruamel-yaml ruamel; scikit-bio skbio; scikit-image skimage;
  scikit-learn sklearn; scikit-optimize skopt; imbalanced-learn imblearn; setuptools pkg_resources;
  social-auth-app-django social_django social_core; sqlalchemy-utils sqlalchemy_utils; z3-solver z3;
  pywin32 pythoncom pywintypes servicemanager win32api win32clipboard win32com win32con win32console win32event win32file
  win32gui win32pipe win32process win32security win32service win32serviceutil winerror`);

/** Each row is a distribution, and the import names of all that installing it brings along. */
const DEPENDENCIES =
  table(`attrs; beautifulsoup4 soupsieve typing_extensions; click colorama; lxml; numpy; pillow; pyjwt;
  psycopg2; psycopg2-binary; python-dotenv; pytz; pyyaml; six; tqdm colorama; typing-extensions; ruff; hatchling; wheel;
  setuptools; poetry-core; django asgiref sqlparse pytz tzdata typing_extensions; jinja2 markupsafe; scipy numpy;
  fastapi annotated_types anyio idna pydantic pydantic_core sniffio starlette typing_extensions;
  flask blinker click itsdangerous jinja2 markupsafe werkzeug; httpx anyio certifi h11 httpcore idna sniffio typing_extensions;
  pandas dateutil numpy pytz six tzdata; pydantic annotated_types pydantic_core typing_extensions; python-dateutil six;
  pytest iniconfig packaging pluggy pygments tomli; requests certifi chardet charset_normalizer idna urllib3;
  rich markdown_it mdurl pygments typing_extensions; sqlalchemy greenlet typing_extensions; uvicorn click h11`);

/** Import names that other packages often bring along, so that any distribution outside the table above may. */
const COMMON_DEPENDENCIES: ReadonlySet<string> = new Set([
  ...[...DEPENDENCIES.values()].flat(),
  ...words(`OpenSSL PIL IPython aiofiles aiohttp alembic amqp attr attrs babel bcrypt billiard boto3 botocore bs4 bson
    cachetools celery cffi cloudpickle coverage cryptography cv2 cycler dill django dns docutils dotenv email_validator
    faker fastapi filelock flask fsspec gevent google graphql grpc h5py httplib2 httpx huggingface_hub
    importlib_metadata importlib_resources ipykernel jmespath joblib jsonschema jwt keras kombu langchain langchain_core
    langchain_text_splitters langgraph langsmith lxml mako markdown marshmallow matplotlib mpl_toolkits mpmath msgpack
    multidict multipart mypy_extensions nacl nbformat networkx nltk numba oauthlib openai opentelemetry orjson pandas
    paramiko platformdirs plotly prompt_toolkit psutil pyarrow pydantic_settings pymongo pyparsing pytest redis regex
    requests rest_framework rich ruamel safetensors scipy shapely sklearn sphinx sqlalchemy sympy tenacity tensorboard
    tiktoken tokenizers toml tomlkit torch tornado tqdm traitlets transformers twisted typer uvicorn uvloop
    websocket websockets wrapt wtforms xarray yaml yarl zmq zope`),
]);

/** Words that many names have, and that therefore tie no import to a distribution. */
const GENERIC_WORDS: ReadonlySet<string> = new Set(
  words("api client core django fastapi flask lib py pytest python sdk tools types utils"),
);

/** A requirement's distribution, spelt the one way that PEP 503 gives. */
export function distributionOf(requirement: string): string {
  return (/^[A-Za-z0-9][\w.-]*/.exec(requirement)?.[0] ?? "").toLowerCase().replace(/[-_.]+/g, "-");
}

/** The names under which a distribution is most likely imported. */
export function likelyImportNames(distribution: string): readonly string[] {
  return IMPORT_NAMES.get(distribution) ?? [distribution.replaceAll("-", "_")];
}

/** Whether the name is, for certain, that of a distribution's own package. */
export function isImportNameOf(distribution: string, name: string): boolean {
  return distributionOf(name) === distribution || likelyImportNames(distribution).includes(name);
}

/** Whether a distribution could be imported by this name, as `python-dateutil` is by `dateutil`. */
export function mayProvide(distribution: string, name: string): boolean {
  if (isImportNameOf(distribution, name)) return true;
  const plain = distributionOf(name);
  const [whole, part] = [distribution.replaceAll("-", ""), plain.replaceAll("-", "")];
  // These are well known, so that `request` is not taken for `requests`.
  if (DEPENDENCIES.has(distribution) || COMMON_DEPENDENCIES.has(distribution))
    return whole.replace(/^python|^py|binary$/, "") === part;
  if (whole.includes(part) || part.replace(/^py|(?:py|lib|s|\d+)$/, "") === whole) return true;
  // A name that only adds words to a distribution's is how packages are usually invented.
  if (`-${plain}-`.includes(`-${distribution}-`)) return false;
  // Many unrelated packages are named after a standard module or a well-known package.
  const isTelling = (word: string): boolean =>
    !GENERIC_WORDS.has(word) && !COMMON_DEPENDENCIES.has(word) && !isStandardModule(word);
  return distribution.split("-").some((word) => plain.split("-").includes(word) && isTelling(word));
}

/** Whether installing a requirement could bring a package of this name along. */
export function mayBringAlong(requirement: string, name: string): boolean {
  const known = /^[\w.-]+\s*\[/.test(requirement) ? undefined : DEPENDENCIES.get(distributionOf(requirement));
  if (known) return known.includes(name);
  // A plugin brings the package that it is for, and a package brings its own core.
  const distribution = distributionOf(requirement);
  return COMMON_DEPENDENCIES.has(name) || distributionOf(name) === `${distribution}-core`;
}

export function isWellKnownPackage(name: string): boolean {
  return COMMON_DEPENDENCIES.has(name);
}
