/** A label and its shorter forms, the longest first: "Mail drop", "Mail…", "MD", "Ma", "M". */
function formsOf(label: string) {
  const words = label.split(" ");
  const initials = words.map((word) => word[0]?.toUpperCase()).join("");
  const start = words.length > 1 ? [`${words[0]}…`, initials] : [];
  const cut = label.length > 5 ? [`${label.slice(0, 4)}.`] : [];
  const forms = new Set([label, ...start, ...cut, label.slice(0, 2), label.slice(0, 1)]);
  return [...forms].sort((a, b) => b.length - a.length);
}

/** For each label, those of its forms that none of the others has. So "F" never stands for both flag and function. */
export function abbreviations(labels: Iterable<string>) {
  const all = [...new Set(labels)].map((label) => ({ label, forms: formsOf(label) }));
  const isOwn = (form: string, owner: string) =>
    form === owner || all.every(({ label, forms }) => label === owner || !forms.includes(form));
  return new Map(all.map(({ label, forms }) => [label, forms.filter((form) => isOwn(form, label))]));
}
