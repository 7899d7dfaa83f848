/** Shows an intersection as one plain object. */
export type Flatten<Type> = { [Key in keyof Type]: Type[Key] } & {};
