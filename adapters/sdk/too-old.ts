import { GuideError } from "../../src/errors.js";

/** `needs` names the oldest version that can be guarded, and `create` is the call that takes a `fetch`. */
export function tooOldError(caller: string, needs: string, create: string): GuideError {
  return new GuideError(
    "config",
    `${caller}: this version of the SDK is too old to guard. Upgrade to ${needs} or later, or use guideFetch from "guiderail/fetch" in place of ${caller}: ${create}({ fetch: guideFetch(guide) }).`,
  );
}
