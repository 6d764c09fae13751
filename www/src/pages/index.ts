export { createFilter, PageTable } from "./PageTable";
export { type PageRow, sameChannel } from "./row";
export { megahertz, modeLabel } from "./words";
