import { StartError } from "@/server/start-error";
import { schemaFile } from "../../postgres/draft-migration";
import type { Field } from "./fields";
import { lines, type Spec } from "./spec";

const bodyOf = (model: string): RegExp => new RegExp(`(?<=^model ${model} \\{)[^]*?(?=^\\})`, "m");

export function fieldsOfModel(schema: string, model: string): string[] {
  const body = bodyOf(model).exec(schema)?.[0];
  if (!body) throw new StartError(`${schemaFile} has no model ${model}, which every resource refers to.`);
  return body.match(/(?<=^\s*)\w+/gm) ?? [];
}

function column({ camel, kind, type, optional }: Field): string {
  const fallback = kind === "boolean" && !optional ? " @default(false)" : "";
  return `${camel} ${type.column.replace(/^\w+/, optional ? "$&?" : "$&")}${fallback}`;
}

export function addModel(schema: string, { one, many, fields }: Spec): string {
  const enums = fields
    .filter(({ kind }) => kind === "enum")
    .map(({ type, choices }) => `enum ${type.column} {\n${lines(choices, ({ camel }) => camel)}\n}\n\n`);
  const backRelation = `$&${many.camel} ${one.pascal}[]\n`;
  return `${schema.replace(bodyOf("Organization"), backRelation).replace(bodyOf("User"), backRelation)}
${enums.join("")}model ${one.pascal} {
id String @id @default(uuid(7))
orgId String
ownerId String?
${lines(fields, column)}
createdAt DateTime @default(now()) @db.Timestamptz(3)
updatedAt DateTime @default(now()) @updatedAt @db.Timestamptz(3)

org Organization @relation(fields: [orgId], references: [id], onDelete: Cascade)
owner User? @relation(fields: [ownerId], references: [id], onDelete: SetNull)

@@unique([orgId, id])
@@index([ownerId, orgId, id])
}
`;
}
