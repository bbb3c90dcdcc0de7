import type { DefinedNames } from "./defined-names.js";
import type { Place, ReviewContext } from "./reviewed-code.js";
import type { Workspace } from "./workspace.js";

/** What the review of a block shares with the blocks and the calls before it. */
export interface BlockContext extends ReviewContext {
  definedNames: DefinedNames;
  workspace: Workspace;
}

/** The context of a block that may hold several pieces of code. */
export interface PiecesContext extends BlockContext {
  /** Numbers the next piece. */
  nextPlace(): Place;
}
