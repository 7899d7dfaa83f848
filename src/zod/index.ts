export { ZodValidator } from "../validator/zod-validator";
export { ZodParams } from "./zod-params";
