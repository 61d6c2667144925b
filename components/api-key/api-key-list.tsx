"use client";

import { useInfiniteQuery, useMutation } from "@tanstack/react-query";
import { KeyRound, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { paged } from "@/lib/paging";
import { catalogue } from "@/lib/scopes";
import { Can, useAccess } from "../access";
import { useTRPC, type Outputs } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Confirm, Dialog } from "../ui/dialog";
import { Notice, PageHeader, Row, Rows } from "../ui/layout";
import { ListState } from "../ui/query-state";
import { useTimeFormat } from "../ui/time";
import { NewKey } from "./new-key";

function KeyRow({ apiKey }: { apiKey: Outputs["apiKey"]["list"]["items"][number] }): ReactNode {
  const { id, name, hint, scopes, holderName, expiresAt, expired, lastUsedAt } = apiKey;
  const orgId = useAccess().org.id;
  const revoke = useMutation(useTRPC().apiKey.revoke.mutationOptions());
  const { day, moment } = useTimeFormat();
  const facts = [
    holderName && `Acts as ${holderName}`,
    lastUsedAt ? `Last used ${moment(lastUsedAt)}` : "Never used",
    expiresAt ? `${expired ? "Expired" : "Expires"} ${day(expiresAt)}` : "Never expires",
  ];
  return (
    <Row>
      <div className="grid min-w-0 flex-1 basis-44 gap-1">
        <div className="font-medium wrap-anywhere">
          {name} <span className="font-mono text-xs font-normal text-muted">…{hint}</span>{" "}
          {expired && <Badge tone="notice">Expired</Badge>}
        </div>
        <div className="text-[13px] wrap-anywhere text-muted">{facts.filter(Boolean).join(" · ")}</div>
        <div className="flex flex-wrap gap-1">
          {scopes.map((scope) => (
            <Badge key={scope}>{catalogue.rules.get(scope)?.label ?? scope}</Badge>
          ))}
        </div>
      </div>
      <Can scope="delete:api-key">
        <Confirm
          trigger={
            <Button look="quiet" aria-label={`Revoke ${name}`}>
              Revoke
            </Button>
          }
          title={`Revoke ${name}?`}
          description="Programs that use it are refused from their next request."
          action="Revoke key"
          onConfirm={() => revoke.mutateAsync({ orgId, id })}
        />
      </Can>
    </Row>
  );
}

export function ApiKeyList(): ReactNode {
  const orgId = useAccess().org.id;
  const keys = useInfiniteQuery(useTRPC().apiKey.list.infiniteQueryOptions({ orgId }, paged));
  const trigger = (
    <Button look="primary">
      <Plus /> New key
    </Button>
  );
  return (
    <>
      <PageHeader
        title="API keys"
        description="A key does only what both its scopes and its holder's present roles allow."
      >
        <Can scope="create:api-key">
          <Dialog
            wide
            trigger={trigger}
            title="New API key"
            description="It acts as you, in this organization only."
          >
            {(close) => <NewKey onDone={close} />}
          </Dialog>
        </Can>
      </PageHeader>
      <ListState
        query={keys}
        empty={
          <Notice icon={KeyRound} title="No keys yet" description="A key lets a program call the API." />
        }
      >
        {(items) => (
          <Rows label="API keys">
            {items.map((apiKey) => (
              <KeyRow key={apiKey.id} apiKey={apiKey} />
            ))}
          </Rows>
        )}
      </ListState>
      <p className="mt-4 text-[13px] wrap-anywhere text-muted">
        Send a key as <code>Authorization: Bearer</code>, with this <code>orgId</code> in each input:{" "}
        <code className="select-all">{orgId}</code>
      </p>
    </>
  );
}
