const CODE =
  "(?:code|implementation|logic|class(?:es)?|functions?|methods?|file|script|program|module|imports?|routes?|" +
  "endpoints?|handlers?|fields?|propert(?:y|ies)|definitions?|tests?|body|setup|cases?|component)";
const SOME = String.raw`(?:[\w'-]+ ){0,3}`;
const UNCHANGED = "(?:unchanged|the same|as before|as above|as is|as it was|omitted|not shown)";
const LEFT_OUT = "(?:existing|previous|original|remaining|other|same|rest of(?: the| your)?)";

/** Each is tried on the whole comment, less its ellipses and brackets, so that a passing mention is no match. */
const PHRASES = [
  `^(?:the )?(?:rest|remainder) of (?:the |your )?${SOME}${CODE}(?: (?:goes |is )?here| follows| continues)?$`,
  `^(?:all |the |your |keep (?:the |your )?)?${LEFT_OUT} ${SOME}${CODE}` +
    ` (?:(?:remains?|stays?|is|are) )?(?:${UNCHANGED}|(?:go(?:es)? )?here)\\b`,
  `^(?:your |keep (?:the |your )?)?(?:existing|previous) ${CODE}$`,
  `^(?:the rest|rest|everything else)(?: remains?| stays?| is)? ${UNCHANGED}$`,
  `^(?:${CODE} )?(?:remains? |stays? )(?:unchanged|the same)$`,
  `^same ${CODE} as (?:before|above)$`,
  `^${SOME}${CODE} omitted$`,
  String.raw`\b(?:omitted|skipped|truncated|removed|left out|not shown) for (?:brevity|space)\b`,
].map((phrase) => new RegExp(phrase));

/** With an ellipsis beside it, much less is needed. */
const BESIDE_ELLIPSIS = new RegExp(
  `^(?:(?:the |your |all )?(?:${LEFT_OUT}|more|additional) ${SOME}${CODE}\\b|(?:the )?rest\\b|` +
    `(?:${CODE} |same )?(?:${UNCHANGED}|same|snip)$)`,
);

const HINT = /\.\.\.|…|rest |remain|exist|previous|unchanged|same|omitted|brevity|space|here|as |not shown/i;
const LONGEST = 200;

/** Whether a comment, without its marker, stands in for code that its author left out. */
export function saysCodeIsLeftOut(comment: string): boolean {
  if (comment.length > LONGEST || !HINT.test(comment)) return false;
  const words = comment
    .toLowerCase()
    .replace(/[\s.…()[\]<>*,:;!]+/g, " ")
    .replace(/^[ #/-]+|[ /-]+$/g, "");
  if (PHRASES.some((phrase) => phrase.test(words))) return true;
  return /^[\s([]*(?:\.\.\.|…)|(?:\.\.\.|…)[\s)\]]*$/.test(comment) && BESIDE_ELLIPSIS.test(words);
}
