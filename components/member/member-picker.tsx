"use client";

import { useState, type ReactNode } from "react";
import { Avatar } from "../ui/avatar";
import { Button } from "../ui/button";
import { Row, Rows, RowText } from "../ui/layout";
import { ListState } from "../ui/query-state";
import { SearchBox } from "../ui/search-box";
import { useMembers, type Member } from "./use-members";

interface MemberPickerProps {
  isChosen: (member: Member) => boolean;
  isLocked?: (member: Member) => boolean;
  onChange: (member: Member, chosen: boolean) => void;
}

/** A searchable list of members, each to be added or taken out. */
export function MemberPicker({ isChosen, isLocked, onChange }: MemberPickerProps): ReactNode {
  const [search, setSearch] = useState("");
  return (
    <div className="grid gap-3">
      <SearchBox label="Search members" onSearch={setSearch} />
      <div className="min-w-0">
        <ListState
          query={useMembers({ search, limit: 8 })}
          empty={<p className="py-6 text-center text-muted">No member matches.</p>}
        >
          {(members) => (
            <Rows label="Members to choose from">
              {members.map((member) => {
                const verb = isChosen(member) ? "Take out" : "Add";
                return (
                  <Row key={member.id}>
                    <Avatar name={member.name} />
                    <RowText title={member.name} detail={member.email} />
                    <Button
                      look={isChosen(member) ? "quiet" : "secondary"}
                      aria-label={`${verb} ${member.name}`}
                      disabled={isLocked?.(member)}
                      onClick={() => onChange(member, !isChosen(member))}
                    >
                      {verb}
                    </Button>
                  </Row>
                );
              })}
            </Rows>
          )}
        </ListState>
      </div>
    </div>
  );
}
