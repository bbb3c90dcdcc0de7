import { GuideError } from "../../src/errors.js";
import type { Guide } from "../../src/guide/guide.js";
import type { Settings } from "../../src/guide/options.js";
import { Endpoint, TOKENIZE_TIMEOUT } from "../providers/endpoint.js";
import { type ClientOptions, readClientOptions } from "../providers/options.js";
import { ADJUST_CHUNK, type Create, guardCreate } from "./guard-create.js";
import { type Helper, keepErrors } from "./helpers.js";
import type { SdkMethod } from "./method.js";
import { tooOldError } from "./too-old.js";

type AnyParams = { stream?: boolean | null };
type Resource = Record<string, unknown>;

/** The resources to guard, by their path from the client. The first must exist; a client may lack the others. */
export type SdkMethods = Readonly<Record<string, SdkMethod<AnyParams, unknown, unknown>>>;

const HELPERS = ["stream", "runTools"];

/** How error messages name the function that was called, and the SDK. */
interface Names {
  caller: string;
  oldestSdk: string;
  clientClass: string;
}

export function wrapClient<Client extends object>(
  { caller, oldestSdk, clientClass }: Names,
  client: Client,
  guide: Guide,
  options: ClientOptions,
  methods: SdkMethods,
): Client {
  const [settings, provider] = readClientOptions(caller, guide, options);
  // Only clients from before the SDKs moved to the built-in `fetch` have this field. Their promises and streams are built
  // otherwise. A version number would not do, since other vendors' clients have the same shape and their own numbers.
  if ("httpAgent" in Object(client)) throw tooOldError(caller, oldestSdk, `new ${clientClass}`);
  const [required = ""] = Object.keys(methods);
  if (typeof resourceAt(client, required)?.create !== "function") {
    throw new GuideError(
      "config",
      `${caller}: the client has no ${required}.create. Pass an instance of the SDK's client.`,
    );
  }
  return settings.mode === "off" ? client : facade(client, settings, methods, endpointOf(client, provider));
}

function endpointOf(client: object, options: Endpoint["options"]): Endpoint {
  const baseURL = String(Reflect.get(client, "baseURL"));
  const root = baseURL.replace(/(?:\/v1)?\/?$/, "");
  return new Endpoint(baseURL, options, (path, body) =>
    Reflect.get(client, "post").call(client, root + path, { body, maxRetries: 0, timeout: TOKENIZE_TIMEOUT }),
  );
}

/**
 * The client with some resources replaced. The SDKs' private fields refuse a proxy as `this`, so methods run on the
 * client itself. A helper such as `.stream()` reaches `create` through its resource's `_client`, which is the facade.
 */
function facade<Client extends object>(
  client: Client,
  settings: Settings,
  methods: SdkMethods,
  endpoint: Endpoint,
): Client {
  const replaced: Resource = Object.create(null);
  const proxy = new Proxy(client, {
    get(target, key) {
      if (typeof key === "string" && key in replaced) return replaced[key];
      const value: unknown = Reflect.get(target, key);
      return typeof value === "function" && key !== "constructor" && !Object.hasOwn(target, key)
        ? value.bind(target)
        : value;
    },
    set: (target, key, value) => Reflect.set(target, key, value),
  });

  const withOptions: unknown = Reflect.get(client, "withOptions");
  if (typeof withOptions === "function") {
    replaced.withOptions = (options: unknown) => {
      const copy = withOptions.call(client, options);
      return facade(
        copy,
        settings,
        methods,
        copy.baseURL === endpoint.baseURL ? endpoint : endpointOf(copy, endpoint.options),
      );
    };
  }
  for (const [path, method] of Object.entries(methods)) {
    const original = resourceAt(client, path);
    if (!original) continue;
    if (settings.mode === "hard") Object.assign(replaced, method.hardModeOverrides);
    let [copy, source] = [replaced, client as Resource];
    for (const key of path.split(".")) {
      source = source[key] as Resource;
      if (!Object.hasOwn(copy, key)) copy[key] = Object.assign(Object.create(source), { _client: proxy });
      copy = copy[key] as Resource;
    }
    const create: Create<AnyParams> = (params, options) => (original.create as Create<AnyParams>)(params, options);
    copy.create = guardCreate({ client, create, method, settings, endpoint });
    for (const name of HELPERS) {
      const helper = original[name];
      if (typeof helper !== "function") continue;
      copy[name] = (params: unknown, options?: object): Helper => {
        const adjust = method.forHelper?.();
        const started = keepErrors(
          helper.call(copy, params, adjust ? { ...options, [ADJUST_CHUNK]: adjust.chunk } : options),
        );
        adjust?.helper(started);
        return started;
      };
    }
  }
  return proxy;
}

function resourceAt(client: object, path: string): Resource | undefined {
  return path
    .split(".")
    .reduce<Resource | undefined>((holder, key) => holder?.[key] as Resource | undefined, client as Resource);
}
