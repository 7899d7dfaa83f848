/** A value in a parameter. Inference intersects those of several receivers, and leaves a union value whole. */
export type Receiver<Value> = (value: Value) => void;

type Typed<Receivers> =
  Receivers extends Receiver<infer Value> ? (0 extends 1 & Value ? never : Receivers) : never;

type Intersected<Receivers> = [Receivers] extends [never]
  ? any
  : [Receivers] extends [Receiver<infer Value>]
    ? Value
    : any;

/**
 * The value that suits every receiver; one that takes `any` does not excuse the others.
 * It is `any` for something missing, whose name is already an error.
 */
export type Received<Receivers> = 0 extends 1 & Intersected<Receivers>
  ? Intersected<Typed<Receivers>>
  : Intersected<Receivers>;
