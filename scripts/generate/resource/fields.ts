import { StartError } from "@/server/start-error";
import { parseName, type Name } from "./names";

/** What someone types or picks, and then reads on the page. */
export type Entry = [typed: string, shown: string];

/** What one type of field is in each layer. Values are source code. */
interface FieldType {
  column: string;
  schema: (field: Field) => string;
  input: string;
  /** How `Fact` shows it. */
  as?: string;
  /** For the tests: two good values, a bad one, and two entries in the form. */
  samples: [string, string];
  bad: string;
  entries: [Entry, Entry];
}

export interface Field extends Name {
  kind: Kind;
  type: FieldType;
  optional: boolean;
  /** An enum's values. */
  choices: Name[];
}

const plainTypes = {
  string: {
    column: "String",
    schema: ({ words }) => `line("the ${words}", 200)`,
    input: "TextField",
    samples: ['"First"', '"Second"'],
    bad: '" "',
    entries: [
      ["Typed by hand", "Typed by hand"],
      ["Typed again", "Typed again"],
    ],
  },
  text: {
    column: "String",
    schema: () => "text(100_000)",
    input: "TextAreaField",
    samples: ['"Some text."', '"Other text."'],
    bad: "7",
    entries: [
      ["A few words.", "A few words."],
      ["Other words.", "Other words."],
    ],
  },
  int: {
    column: "Int",
    schema: () => "integer",
    input: "NumberField",
    samples: ["10", "20"],
    bad: "2 ** 31",
    entries: [
      ["1200", "1,200"],
      ["35", "35"],
    ],
  },
  float: {
    column: "Float",
    schema: () => "real",
    input: "NumberField",
    samples: ["1.5", "2.5"],
    bad: '"many"',
    entries: [
      ["12.5", "12.5"],
      ["0.25", "0.25"],
    ],
  },
  boolean: {
    column: "Boolean",
    schema: () => 'z.boolean("Choose yes or no.")',
    input: "YesNoField",
    samples: ["false", "true"],
    bad: '"yes"',
    entries: [
      ["Yes", "Yes"],
      ["No", "No"],
    ],
  },
  date: {
    column: "DateTime @db.Date",
    schema: () => "day",
    input: "DayField",
    as: '"day"',
    samples: ['"2030-01-31T00:00:00.000Z"', '"2031-06-15T00:00:00.000Z"'],
    bad: '"2030-02-31"',
    entries: [
      ["2030-01-31", "Jan 31, 2030"],
      ["2031-06-15", "Jun 15, 2031"],
    ],
  },
  datetime: {
    column: "DateTime @db.Timestamptz(3)",
    schema: () => "moment",
    input: "MomentField",
    as: '"moment"',
    samples: ['"2030-01-31T09:30:00.000Z"', '"2031-06-15T18:00:00.000Z"'],
    bad: '"soon"',
    entries: [
      ["2030-01-31T09:30", "Jan 31, 2030, 09:30"],
      ["2031-06-15T18:00", "Jun 15, 2031, 18:00"],
    ],
  },
} satisfies Record<string, FieldType>;

type Kind = keyof typeof plainTypes | "enum";

const aliases = new Map([
  ["integer", "int"],
  ["bool", "boolean"],
  ["timestamp", "datetime"],
]);

export const labelsOf = (field: Name): string => `${field.camel}Labels`;

function enumType(owner: Name, field: Name, choices: Name[]): FieldType {
  const [first, second] = choices;
  if (!first || !second || new Set(choices.map(({ camel }) => camel)).size < choices.length)
    throw new StartError(
      `Give ${field.camel} two or more different values, as in ${field.camel}:enum=open,closed.`,
    );
  return {
    column: owner.pascal + field.pascal,
    schema: () =>
      `z.enum(${JSON.stringify(choices.map(({ camel }) => camel))}, "Choose the ${field.words}.")`,
    input: "ChoiceField",
    as: `{${labelsOf(field)}}`,
    samples: [`"${first.camel}"`, `"${second.camel}"`],
    bad: '"?"',
    entries: [
      [second.label, second.label],
      [first.label, first.label],
    ],
  };
}

/** `dueAt:datetime?`, or `status:enum=open,closed`. */
export function parseField(owner: Name, text: string): Field {
  const [, given, early, type = "", values, late] =
    /^([^:?]*)(\?)?:([^=?]+)(?:=([^?]*))?(\?)?$/.exec(text) ?? [];
  if (given === undefined)
    throw new StartError(`"${text}" is not a field: write name:type, as in title:string.`);
  const name = parseName(given, "a field");
  const kind = aliases.get(type.toLowerCase()) ?? type.toLowerCase();
  const optional = Boolean(early ?? late);

  if (kind === "enum") {
    const choices = values ? values.split(",").map((value) => parseName(value, "an enum's value")) : [];
    return { ...name, kind, optional, choices, type: enumType(owner, name, choices) };
  }
  if (!Object.hasOwn(plainTypes, kind) || values !== undefined)
    throw new StartError(
      `The type of "${text}" is unknown. Use ${Object.keys(plainTypes).join(", ")} or enum=a,b.`,
    );
  const plain = kind as keyof typeof plainTypes;
  return { ...name, kind: plain, optional, choices: [], type: plainTypes[plain] };
}
