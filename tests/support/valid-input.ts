import { z } from "zod";
import { appRouter } from "@/server/router";

let made = 0;

/** A procedure's input fields, from all of its schemas. */
export function fieldsOf(path: string): Record<string, z.ZodType> {
  const shapeOf = (schema) => schema.shape ?? shapeOf(schema.def.innerType ?? schema.def.in);
  return Object.assign({}, ...appRouter._def.procedures[path]._def.inputs.map(shapeOf));
}

/** A value that the field's schema takes: the real one that `known` has under its name, or else a made-up one. */
export function validValue(name: string, schema: z.ZodType, known: Record<string, unknown>): unknown {
  const described = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  const choices = [described, ...(described.anyOf ?? [])].flatMap((option) => option.enum ?? []);
  const unique = `fresh${++made}`;
  const candidates = [
    known[name],
    ...choices,
    ...[unique, `${unique}@example.test`, `a long password ${unique}`, `0x${"1".repeat(40)}`],
    ...["2999-01-01", 1, false, [], {}],
  ];
  const value = candidates.find((each) => each !== undefined && schema.safeParse(each).success);
  if (value === undefined) throw new Error(`No valid value is known for ${name}. Add one to the candidates.`);
  return value;
}

/** The least input that the procedure's schemas take. */
export const validInput = (path: string, known: Record<string, unknown>) =>
  Object.fromEntries(
    Object.entries(fieldsOf(path))
      .filter(([, schema]) => !schema.safeParse(undefined).success)
      .map(([name, schema]) => [name, validValue(name, schema, known)]),
  );
