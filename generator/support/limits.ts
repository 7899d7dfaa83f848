/** Bounds on the work that one input can cause. docs/generator.md states them: keep the two in step. */
export const limits = {
  /** Expressions evaluated for one top-level statement. */
  evaluationSteps: 1_000_000,
  /** What any statement may spend, however much the others have. */
  ordinarySteps: 5_000,
  /** What all statements together may spend beyond that. Each step may keep some memory. */
  spareSteps: 3_000_000,
  /** Characters that cost one step to make, compare or look up. */
  charactersPerStep: 64,
  /** Nested calls in a service definition, and nested mixins. */
  callDepth: 64,
  /** Characters in a string that a service definition builds. */
  stringLength: 1_000_000,
  /** Items in a list that a service definition builds, and members in an object that it copies. */
  listLength: 10_000,
  /** Characters in one file of a package whose mixin is read. */
  packageFileSize: 2_000_000,
  /** Nesting of one written-out type. */
  typeDepth: 100,
  /** Parts (fields, members, elements) of one written-out type. */
  typeSize: 50_000,
  /** Characters in the contracts file. */
  outputSize: 64 * 1024 * 1024,
} as const;
