// Neither package has typings. These cover what the adapters use.

declare module "validate-fields" {
  interface Parsed {
    validate(value: unknown): boolean;
    lastErrorMessage: string;
    lastErrorPath: string;
  }
  export default function createContext(): { parse(definition: unknown): Parsed };
}

declare module "validate-types" {
  export default function validate(
    schema: object,
    input: unknown,
  ): { hasErrors: boolean; errors: { field: string; message: string }[]; data: unknown };
}
