import * as v from "valibot";
import { checkType, factCheck } from "./check-type.js";

export const astCheck = checkType(v.strictObject({ check: v.string() }), ({ check }, context) =>
  factCheck(check, "check", context),
);
