export { carrierAt, heardCarriers } from "./carriers";
export { createFilter, PageTable } from "./PageTable";
export { PageText } from "./PageText";
export { useReader } from "./reader";
export { type PageRow, sameChannel } from "./row";
export { megahertz, modeLabel } from "./words";
