import initialise from "./pagerlab.js";

await initialise();

export * from "./api.js";
