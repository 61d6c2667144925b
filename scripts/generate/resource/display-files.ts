import { labelsOf, type Field } from "./fields";
import { importUsed, lines, type Files, type Spec } from "./spec";

export const icon = "Layers";

export const enumLabels = ({ fields }: Spec): string[] =>
  fields.filter(({ kind }) => kind === "enum").map(labelsOf);

const fact = ({ local }: Spec, { label, camel, type }: Field): string =>
  `<Fact label="${label}" value={${local.record}.${camel}} ${type.as ? `as=${type.as}` : ""} />`;

function facts({ one, fields, title, local: { record, type } }: Spec): string {
  const labels = fields
    .filter(({ kind }) => kind === "enum")
    .map(
      (field) =>
        `export const ${labelsOf(field)} = { ${field.choices.map(({ camel, label }) => `${camel}: "${label}"`).join(", ")} };\n\n`,
    );
  const name = title
    ? `${record}.${title.camel} ?? "Untitled"`
    : `\`${one.label} of \${formatDay(${record}.createdAt)}\``;
  return `${title ? "" : 'import { formatDay } from "@/lib/format";\n'}import type { Outputs } from "../api/trpc";

export type ${type} = Outputs["${one.camel}"]["get"];

${labels.join("")}export const titleOf = (${record}: ${type}): string => ${name};
`;
}

function list(spec: Spec): string {
  const { one, many, fields, title, local } = spec;
  const { record } = local;
  const brief = fields.filter((field) => field !== title && field.kind !== "text").slice(0, 3);
  const summary =
    brief.length > 0 ? `<Facts inline>${lines(brief, (field) => fact(spec, field))}</Facts>` : "";
  const none = `<Notice icon={${icon}} title="No ${many.words} yet" description="The ${many.words} that you may read appear here." />`;
  const searching = {
    filter: `\nconst search = searchIn(useSearchParams());`,
    empty: `search ? <Notice icon={SearchX} title="No ${one.words} matches" description="Try other words." /> : ${none}`,
    box: `\n<div className="mb-3">
      <SearchBox label="Search ${many.words}" defaultValue={search} onSearch={(text) => setFilter("search", text)} />
    </div>`,
  };
  const code = `
export function ${one.pascal}List(): ReactNode {
  const { org } = useAccess();${title ? searching.filter : ""}
  const query = useInfiniteQuery(
    useTRPC().${one.camel}.list.infiniteQueryOptions(
      ${title ? "{ orgId: org.id, search }, { ...paged, placeholderData: keepPreviousData }" : "{ orgId: org.id }, paged"}
    ),
  );
  const empty = ${title ? searching.empty : none};
  return (
    <>
      <PageHeader title="${many.label}">
        <Can scope="create:${one.kebab}">
          <ButtonLink look="primary" href={\`/o/\${org.slug}/${many.kebab}/new\`}>
            <Plus /> New ${one.words}
          </ButtonLink>
        </Can>
      </PageHeader>${title ? searching.box : ""}
      <ListState query={query} empty={empty}>
        {(items) => (
          <Rows label="${many.label}">
            {items.map((${record}) => (
              <Row key={${record}.id}>
                <RowText
                  href={\`/o/\${org.slug}/${many.kebab}/\${${record}.id}\`}
                  title={titleOf(${record})}
                  detail={${record}.owner?.name}
                />${summary}
              </Row>
            ))}
          </Rows>
        )}
      </ListState>
    </>
  );
}
`;
  const imports = [
    importUsed(code, ["keepPreviousData", "useInfiniteQuery"], "@tanstack/react-query"),
    importUsed(code, [icon, "Plus", "SearchX"], "lucide-react"),
    importUsed(code, ["useSearchParams"], "next/navigation"),
    'import type { ReactNode } from "react";\nimport { paged } from "@/lib/paging";\n',
    'import { Can, useAccess } from "../access";\nimport { useTRPC } from "../api/trpc";\n',
    importUsed(code, ["searchIn", "setFilter"], "../ui/address-filter"),
    'import { ButtonLink } from "../ui/button";\n',
    importUsed(summary, ["Fact", "Facts"], "../ui/facts"),
    'import { Notice, PageHeader, Row, Rows, RowText } from "../ui/layout";\nimport { ListState } from "../ui/query-state";\n',
    importUsed(code, ["SearchBox"], "../ui/search-box"),
    importUsed(code, [...enumLabels(spec), "titleOf"], `./${one.kebab}-facts`),
  ];
  return `"use client";\n\n${imports.join("")}${code}`;
}

function view(spec: Spec): string {
  const { one, many, fields, title, local } = spec;
  const { record, type } = local;
  return `"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { Can, useAccess } from "../access";
import { leavesPage } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button, ButtonLink } from "../ui/button";
import { Confirm } from "../ui/dialog";
import { Fact, Facts } from "../ui/facts";
import { BackLink, PageHeader } from "../ui/layout";
import { QueryState } from "../ui/query-state";
import { ${[...enumLabels(spec), "titleOf"].join(", ")}, type ${type} } from "./${one.kebab}-facts";

function Actions({ ${record} }: { ${record}: ${type} }): ReactNode {
  const { org } = useAccess();
  const router = useRouter();
  const deletion = useMutation(useTRPC().${one.camel}.delete.mutationOptions(leavesPage));

  async function remove(): Promise<void> {
    await deletion.mutateAsync({ orgId: org.id, id: ${record}.id });
    toast.success("${one.label} deleted.");
    router.replace(\`/o/\${org.slug}/${many.kebab}\`);
  }

  return (
    <>
      <Can scope="delete:${one.kebab}" on={${record}}>
        <Confirm
          trigger={<Button look="quiet">Delete</Button>}
          title="Delete this ${one.words}?"
          description={\`“\${titleOf(${record})}” will be deleted for good.\`}
          action="Delete ${one.words}"
          onConfirm={remove}
        />
      </Can>
      <Can scope="update:${one.kebab}" on={${record}}>
        <ButtonLink href={\`/o/\${org.slug}/${many.kebab}/\${${record}.id}/edit\`}>Edit</ButtonLink>
      </Can>
    </>
  );
}

export function ${one.pascal}View({ id }: { id: string }): ReactNode {
  const { org } = useAccess();
  const query = useQuery(useTRPC().${one.camel}.get.queryOptions({ orgId: org.id, id }));
  return (
    <div className="mx-auto max-w-2xl">
      <BackLink href={\`/o/\${org.slug}/${many.kebab}\`}>${many.label}</BackLink>
      <QueryState query={query}>
        {(${record}) => (
          <>
            <PageHeader title={titleOf(${record})}>
              <Actions ${record}={${record}} />
            </PageHeader>
            <Facts>
              ${lines(
                fields.filter((field) => field !== title),
                (field) => fact(spec, field),
              )}
              <Fact label="Created by" value={${record}.owner?.name} />
              <Fact label="Last changed" value={${record}.updatedAt} as="moment" />
            </Facts>
          </>
        )}
      </QueryState>
    </div>
  );
}
`;
}

export function displayFiles(spec: Spec): Files {
  const prefix = `components/${spec.one.kebab}/${spec.one.kebab}`;
  return {
    [`${prefix}-facts.ts`]: facts(spec),
    [`${prefix}-list.tsx`]: list(spec),
    [`${prefix}-view.tsx`]: view(spec),
  };
}
