export { createFilter, PageTable } from "./PageTable";
export { type PageRow, sameChannel } from "./row";
export { count, megahertz, modeLabel } from "./words";
