const CODE =
  "(?:code|implementation|logic|class(?:es)?|functions?|methods?|file|script|program|module|imports?|routes?|" +
  "endpoints?|handlers?|fields?|propert(?:y|ies)|definitions?|tests?|body|setup|cases?|components?|jsx|markup)";
const SOME = String.raw`(?:[\w'-]+ ){0,3}`;
const UNCHANGED = "(?:unchanged|the same|as before|as above|as is|as it was|omitted|not shown)";
/** What follows makes the comment a remark about code that is there. */
const BUT = "(?:but|by|after|when|if|because|except|unless|since|so)";
const LEFT_OUT = "(?:existing|previous|original|remaining|other|same|rest of(?: the| your)?)";

/** Each is tried on the whole comment, less its ellipses and brackets, so that a passing mention is no match. */
const PHRASES = [
  `^(?:the )?(?:rest|remainder) of (?:the |your )?${SOME}${CODE}(?: (?:goes |is )?here| follows| continues)?$`,
  `^(?:all |the |your |keep (?:the |your )?)?${LEFT_OUT} ${SOME}${CODE}` +
    ` (?:(?:remains?|stays?|is|are) (?:exactly |largely )?)?(?:${UNCHANGED}|(?:go(?:es)? )?here)\\b(?! ${BUT}\\b)`,
  `^(?:your |keep (?:the |your )?)?(?:existing|previous) ${CODE}$`,
  `^(?:the rest|rest|everything else)(?: remains?| stays?| is)? ${UNCHANGED}$`,
  `^(?:${CODE} )?(?:remains? |stays? )(?:unchanged|the same)$`,
  `^same (?:${CODE} )?as (?:before|above)$`,
  `^${SOME}${CODE} omitted$`,
  String.raw`\b(?:omitted|skipped|truncated|removed|left out|not shown) for (?:brevity|space)\b`,
].map((phrase) => new RegExp(phrase));

/** With an ellipsis beside it, much less is needed. */
const BESIDE_ELLIPSIS = new RegExp(
  `^(?:(?:the |your |all )?(?:${LEFT_OUT}|more|additional) ${SOME}${CODE}\\b|` +
    `(?:the )?rest(?:$| (?:of|remains?|stays?|is|goes|same|unchanged)\\b)|(?:keep )?(?:existing|unchanged) ${SOME}\\w+$|` +
    `keep existing code|other (?:content|props|state)$|${CODE} from (?:before|above)$|` +
    `(?:${CODE} |same )?(?:${UNCHANGED}|same|snip)$)`,
);

const HINT = /\.\.\.|…|rest |remain|exist|previous|unchanged|same|omitted|brevity|space|here|as |not shown/i;
const LONGEST = 200;

/** After code on its line, a comment is more often about that code's data: `...user, // keep existing fields`. */
const SURELY_OF_CODE = /\b(?:code|implementation|logic|methods|functions|brevity)\b/;

/** Whether a comment, without its marker, stands in for code that was left out. `before` is the rest of its line. */
export function saysCodeIsLeftOut(comment: string, before: string): boolean {
  if (comment.length > LONGEST || !HINT.test(comment)) return false;
  const words = comment
    .toLowerCase()
    .replace(/(?<=\w )\([^()]*\)(?= \w)/g, "")
    .replace(/[\s.…()[\]<>*,:;!]+/g, " ")
    .replace(/^[ #/-]+|[ /-]+$/g, "");
  const hasEllipsis = /^[\s([]*(?:\.\.\.|…)|(?:\.\.\.|…)[\s)\]]*$/.test(comment);
  const trailsCode = /\w/.test(before) && !/(?:\bpass|\.\.\.|[{:])\s*$/.test(before);
  if (trailsCode && !hasEllipsis && !SURELY_OF_CODE.test(words)) return false;
  return PHRASES.some((phrase) => phrase.test(words)) || (hasEllipsis && BESIDE_ELLIPSIS.test(words));
}
