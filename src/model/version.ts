import { version } from "../../package.json";

export const TOOL = { name: "upkeep", version };
