const titles = {
  email:
    /^(e?mails?(add?ress?e?[sn]?|id)?|(work|business|primary|user)email(address)?|courriel|correo(electronico)?|adresse?e?mail)$/,
  /** "Contact email" serves if no column is plainly the address. */
  emailLike: /email/,
  name: /^(names?|(full|display|employee|contact|member|person|staff)name|nom|nombre)$/,
  firstName: /^((first|given)name|vorname|prenom)$/,
  lastName: /^((last|family)name|surname|nachname)$/,
  role: /^(roles?|rolenames?|rollen?|rol)$/,
  roleLike: /roles?$|^(access|permissions?)(level)?$/,
};

export type Title = keyof typeof titles;

/** "E-mail", "EMAIL ADDRESS" and "email_address (required)" are all one title. */
export function titleOf(cell: string): Title | undefined {
  if (cell.length > 40 || cell.includes("@")) return undefined;
  const letters = cell
    .replace(/[([].*[)\]]/, "")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");
  return (Object.keys(titles) as Title[]).find((title) => titles[title].test(letters));
}

/** How much a row looks like the header: 0 unless it names an address column. A lone "Email list" is a title. */
export function headerScore(cells: string[]): number {
  const found = cells.map(titleOf).filter(Boolean);
  if (cells.some((cell) => cell.includes("@"))) return 0;
  if (found.includes("email")) return 10 + found.length;
  return found.includes("emailLike") && cells.filter(Boolean).length > 1 ? found.length : 0;
}
