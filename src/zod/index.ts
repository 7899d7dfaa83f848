export { ZodParams } from "./zod-params";
