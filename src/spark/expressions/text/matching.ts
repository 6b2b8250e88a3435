/** REGEX and REPLACE: https://www.w3.org/TR/xpath-functions-31/#string.match */
import { Kind } from '../../../rdf/kind.js';
import { stringValue } from '../../../rdf/value.js';
import { compileRegex } from '../../../sparql/functions/regex/compile.js';
import { translateReplacement } from '../../../sparql/functions/regex/matching.js';
import { type Sql, text } from '../../sql/text.js';
import { computedPattern, computedReplacement } from './computed-regex.js';
import { asPlainText, asText, tagged, tagOf } from '../conversions.js';
import { javaPattern, javaReplacement } from './java-regex.js';
import { booleanOperand, constant, ERROR, type Operand, type Translations } from '../operand.js';
import { bind, bindAll, matches, rewrite, when } from '../syntax.js';

const NO_FLAGS = constant(stringValue(''));

/** Undefined unless the operand is a constant, and a plain string. */
const constantText = (operand: Operand): string | undefined =>
  operand.type === 'constant' && operand.value?.kind === Kind.String
    ? operand.value.text
    : undefined;

/** `use` gets the input's text, the pattern for Java and the flags. */
function withComputed(operands: Operand[], use: (input: Sql, java: Sql, flags: Sql) => Sql): Sql {
  const values = [asText(operands[0]), ...operands.slice(1).map(asPlainText)];
  return bindAll(values, ([input, pattern, flags]) =>
    use(input, computedPattern(pattern, flags, input), flags),
  );
}

function regex([input, pattern, flags = NO_FLAGS]: Operand[]): Operand {
  const [source, letters] = [pattern, flags].map(constantText);
  if (source === undefined || letters === undefined)
    return booleanOperand(withComputed([input, pattern, flags], (a, b) => `(${a} RLIKE ${b})`));
  const compiled = compileRegex(source, letters);
  return compiled ? booleanOperand(matches(asText(input), javaPattern(compiled))) : ERROR;
}

function replace([input, pattern, replacement, flags = NO_FLAGS]: Operand[]): Operand {
  const [source, letters, template] = [pattern, flags, replacement].map(constantText);
  const substitute = (content: Sql, java: Sql, modes: Sql) => {
    const computed = bind(asPlainText(replacement), (it) => computedReplacement(it, modes));
    return `regexp_replace(${content}, ${java}, ${computed})`;
  };
  if (source === undefined || letters === undefined) {
    const replaced = withComputed([input, pattern, flags], (content, java, modes) => {
      const unlessEmpty = bind(java, (it) => when(`NOT '' RLIKE ${it}`, it));
      return substitute(content, unlessEmpty, modes);
    });
    return tagged(replaced, tagOf(input));
  }

  const compiled = compileRegex(source, letters);
  if (!compiled || compiled.matchesEmpty) return ERROR;
  if (template === undefined)
    return tagged(
      substitute(asText(input), text(javaPattern(compiled)), text(letters)),
      tagOf(input),
    );
  const translated = translateReplacement(template, compiled);
  if (translated === undefined) return ERROR;
  const java = javaPattern(compiled, translated);
  return tagged(rewrite(asText(input), java, javaReplacement(translated)), tagOf(input));
}

export const regexTranslations: Translations = { regex, replace };
