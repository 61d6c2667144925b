import { appName } from "@/lib/app";

/** All plain text: `render` escapes each part, so no name can become markup. */
export interface Letter {
  subject: string;
  body: string;
  action: { label: string; url: string };
  footnote: string;
}

export interface Mail {
  to: string;
  subject: string;
  text: string;
  html: string;
}

const escape = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export function render(to: string, { subject, body, action, footnote }: Letter): Mail {
  const html = `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escape(subject)}</title></head>
<body style="margin:0;padding:32px 16px;background:#f6f6f7;color:#18181b;font:15px/1.55 -apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif">
<table role="presentation" align="center" width="100%" style="max-width:480px;background:#fff;border:1px solid #e4e4e7;border-radius:10px"><tr><td style="padding:32px">
<p style="margin:0 0 24px;font-weight:600;color:#4f46e5">${escape(appName)}</p>
<h1 style="margin:0 0 8px;font-size:20px;line-height:1.3">${escape(subject)}</h1>
<p style="margin:0 0 24px">${escape(body)}</p>
<p style="margin:0 0 24px"><a href="${escape(action.url)}" style="display:inline-block;padding:10px 18px;border-radius:6px;background:#4f46e5;color:#fff;font-weight:500;text-decoration:none">${escape(action.label)}</a></p>
<p style="margin:0;font-size:13px;color:#63636b">${escape(footnote)}</p>
<p style="margin:12px 0 0;font-size:13px;color:#63636b;word-break:break-all">If the button does not work, copy this address: ${escape(action.url)}</p>
</td></tr></table>
</body>
</html>`;
  return { to, subject, text: `${body}\n\n${action.label}:\n${action.url}\n\n${footnote}\n`, html };
}
