"use client";

import { useState, type ReactNode } from "react";
import { Can } from "../access";
import { ChooseOne } from "../ui/choose-one";
import { useMembers, type Member } from "./use-members";

export function ChooseMember(props: {
  label: string;
  none: string;
  chosen: Member | undefined;
  onChoose: (member: Member | undefined) => void;
}): ReactNode {
  const [search, setSearch] = useState("");
  const query = useMembers({ search, limit: 8 });
  return (
    <Can scope="read:member">
      <ChooseOne
        {...props}
        query={query}
        onSearch={setSearch}
        describe={({ name, email }) => ({ title: name, detail: email })}
      />
    </Can>
  );
}
