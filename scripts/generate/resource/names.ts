import { camelCase, kebabCase, noCase, pascalCase, split } from "change-case";
import pluralize from "pluralize";
import { StartError } from "@/server/start-error";

export interface Name {
  /** lineItem */
  camel: string;
  /** LineItem */
  pascal: string;
  /** line-item */
  kebab: string;
  /** line item */
  words: string;
  /** Line item */
  label: string;
}

const longest = 32;

/** The words in capitals, such as API, of a name that is not all in capitals. */
const acronymsIn = (text: string): string[] =>
  /[a-z]/.test(text) ? split(text).filter((word) => /^[A-Z]{2,}\d*$/.test(word)) : [];

/** Takes any letter case. `what` says in an error what the name is of. */
export function parseName(text: string, what: string, acronyms = acronymsIn(text)): Name {
  if (!/^[a-z][a-z\d]*([-_ ][a-z\d]+)*$/i.test(text))
    throw new StartError(
      `"${text}" cannot name ${what}: use the letters a to z and digits, and begin with a letter.`,
    );
  if (text.length > longest)
    throw new StartError(`"${text}" is too long for ${what}: use at most ${longest} characters.`);
  const options = { locale: false, mergeAmbiguousCharacters: true } as const;
  const words = noCase(text, options).replace(
    /\w+/g,
    (word) => acronyms.find((acronym) => acronym.toLowerCase() === word) ?? word,
  );
  return {
    camel: camelCase(text, options),
    pascal: pascalCase(text, options),
    kebab: kebabCase(text, options),
    words,
    label: words.charAt(0).toUpperCase() + words.slice(1),
  };
}

// The library reads these as plurals, or follows Latin where English does not.
for (const word of ["canvas", "bias", "lens", "iris", "virus"]) pluralize.addIrregularRule(word, `${word}es`);
for (const word of ["base", "cache", "human", "leave", "schema"])
  pluralize.addIrregularRule(word, `${word}s`);
pluralize.addUncountableRule(/data$/);

/** From a singular or a plural. With its plural given, the name is taken as it stands. */
export function parseNoun(text: string, plural?: string): { one: Name; many: Name } {
  const given = parseName(text, "a resource");
  if (plural !== undefined) return { one: given, many: parseName(plural, "a plural") };
  const inflect = (change: (word: string) => string): Name =>
    parseName(given.words.toLowerCase().replace(/[a-z]{2,}$/, change), "a resource", acronymsIn(text));
  return {
    one: inflect((word) => pluralize.singular(word)),
    many: inflect((word) => pluralize.plural(pluralize.singular(word))),
  };
}
