export { Inspector, type InspectorProps, type Level } from "./Inspector";
