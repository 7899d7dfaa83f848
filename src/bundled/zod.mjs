import "./import-outside.mjs";

export { ZodParams, ZodValidator } from "../zod/index.js";
