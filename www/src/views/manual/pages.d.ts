/** scripts/lib/manual.ts makes this of the docs. */
declare module "virtual:manual" {
  const pages: { name: string; title: string; sections: string[]; html: string }[];
  export default pages;
}
