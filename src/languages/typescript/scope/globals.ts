import listed from "./global-names.json" with { type: "json" };

/** What the generated list lacks: other runtimes, test runners, and the types of Node. */
const MORE_VALUES = `arguments cy Cypress browser EdgeRuntime WebSocketPair HTMLRewriter Netlify awslambda fail pending
  spyOn ActiveXObject InternalError gc webkitAudioContext webkitSpeechRecognition`;
const MORE_TYPES =
  "BufferEncoding NodeRequire NodeModule RequireResolve NonSharedBuffer BufferConstructor Timer intrinsic";
/** Libraries that a page loads with a script tag, and the objects that shells give to the scripts that they run. */
const OF_SCRIPTS = `_ jQuery axios d3 moment dayjs gsap anime io google gapi gtag ga fbq dataLayer firebase bootstrap
  angular ko marked hljs mermaid tf cv math mapboxgl maplibregl grecaptcha toastr swal htmx emailjs paypal supabase
  ethers web3 html2canvas jspdf echarts flatpickr tinymce wp wx django gettext ngettext interpolate db pm print
  printjson figma`;
/** Compilers and bundlers supply these: `__DEV__`, `$state`, `defineProps`. */
const SUPPLIED = /^(?:__|\$|define[A-Z]|GM_)/;

let sets: Record<"values" | "types" | "ofScripts", ReadonlySet<string>> | undefined;

function lists(): NonNullable<typeof sets> {
  const setOf = (...texts: string[]): Set<string> => new Set(texts.flatMap((text) => text.split(/\s+/)));
  sets ??= {
    values: setOf(listed.values, MORE_VALUES),
    types: setOf(listed.types, MORE_TYPES),
    ofScripts: setOf(OF_SCRIPTS),
  };
  return sets;
}

/** Whether any runtime has the name. Which one the code is for is not known, so all of them count. */
export function isGlobal(name: string, asType: boolean): boolean {
  return lists().values.has(name) || (asType && lists().types.has(name)) || SUPPLIED.test(name);
}

export function isGlobalOfScripts(name: string): boolean {
  return lists().ofScripts.has(name);
}

/** The globals that are worth offering in place of a misspelt name. */
export const COMMON_GLOBALS: readonly string[] =
  `console document window process require fetch setTimeout setInterval clearTimeout clearInterval parseInt parseFloat
  undefined Array Object String Number Boolean Promise Error JSON Math Date Buffer localStorage structuredClone
  encodeURIComponent decodeURIComponent URLSearchParams AbortController requestAnimationFrame`.split(/\s+/);
