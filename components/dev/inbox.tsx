"use client";

import { Inbox as InboxIcon } from "lucide-react";
import { useRouter } from "next/navigation";
import { useEffect, type ReactNode } from "react";
import { Notice } from "../ui/layout";

interface Mail {
  id: string;
  to: string;
  subject: string;
  text: string;
}

function Text({ text }: { text: string }): ReactNode {
  return text.split(/^(https?:\/\/\S+)$/m).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <a key={index} href={part} className="link">
        {part}
      </a>
    ),
  );
}

export function Inbox({ mails }: { mails: Mail[] }): ReactNode {
  const router = useRouter();
  useEffect(() => {
    const timer = setInterval(() => document.hidden || router.refresh(), 2000);
    return () => clearInterval(timer);
  }, [router]);

  if (mails.length === 0)
    return (
      <Notice
        icon={InboxIcon}
        title="No mail yet"
        description="Sign up or invite someone, and the mail appears here."
      />
    );
  return (
    <ul aria-label="Mail" className="grid gap-3">
      {mails.map(({ id, to, subject, text }) => (
        <li key={id} className="rounded-lg border wrap-anywhere">
          <div className="flex flex-wrap justify-between gap-x-4 rounded-t-lg border-b bg-panel px-4 py-2.5">
            <h2 className="font-semibold">{subject}</h2>
            <span className="text-muted">To {to}</span>
          </div>
          <p className="px-4 py-3 whitespace-pre-wrap">
            <Text text={text} />
          </p>
        </li>
      ))}
    </ul>
  );
}
