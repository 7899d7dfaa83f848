import fc from "fast-check";

// Each arbitrary gives `{ rule, value }`: a fastest-validator rule, and an arbitrary of values that it should accept.

const word = fc.constantFrom("a", "b", "type", "two words", "it's");
const plainWord = fc.constantFrom("a", "b", "c", "d");
const scalar = (rule, ...values) => fc.constant({ rule, value: fc.constantFrom(...values) });
const listed = (item, toRule, toValue = (value) => value) =>
  fc
    .uniqueArray(item, { minLength: 1, maxLength: 3 })
    .map((values) => ({ rule: toRule(values), value: toValue(fc.constantFrom(...values)) }));

const scalars = fc.oneof(
  scalar({ type: "string" }, "", "text"),
  scalar({ type: "email" }, "a@example.com"),
  scalar({ type: "url" }, "https://example.com"),
  scalar({ type: "uuid" }, "10ba038e-48da-487b-96e8-8d3b99b6d18a"),
  scalar({ type: "mac" }, "01:c8:95:4b:65:fe"),
  scalar({ type: "luhn" }, "4242424242424242"),
  scalar({ type: "number" }, 0, -1.5),
  scalar({ type: "number", equal: 7 }, 7),
  scalar({ type: "number", convert: true }, 3, "4"),
  scalar({ type: "boolean" }, true, false),
  scalar({ type: "boolean", convert: true }, true, 0, "on", "false"),
  scalar({ type: "date" }, new Date(0)),
  scalar({ type: "date", convert: true }, new Date(0), 5, "2020-01-01"),
  scalar({ type: "string", convert: true }, "x", 1, true),
  scalar({ type: "any" }, 0, "x", [1], { a: 1 }),
  scalar({ type: "equal", value: "yes", strict: true }, "yes"),
  scalar({ type: "object" }, {}, { a: 1 }),
  scalar({ type: "array" }, [], [1, null]),
  listed(fc.oneof(plainWord, fc.nat(3), fc.boolean()), (values) => ({ type: "enum", values })),
  listed(plainWord, (values) => ({ type: "string", enum: values })),
  listed(plainWord, (values) => ({ type: "array", enum: values }), few),
);

function few(item) {
  return fc.array(item, { maxLength: 2 });
}

const modifiers = fc.constantFrom(
  [{}],
  [{}],
  [{ optional: true }, null, undefined],
  [{ nullable: true }, null],
  [{ default: 1 }, null, undefined],
  [{ default: 1, nullable: true }, null, undefined],
);

/** The same rule as a shorthand string, where it has one. */
function shorthand({ type, ...flags }) {
  const entries = Object.entries(flags);
  if (
    entries.some(
      ([, value]) => typeof value === "object" || (typeof value === "string" && value.includes("|")),
    )
  )
    return { type, ...flags };
  return [type, ...entries.map(([key, value]) => (value === true ? key : `${key}:${value}`))].join("|");
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

function objectParts(fields) {
  const whole = fc.record(mapValues(fields, (field) => field.value));
  const lean = whole.map((value) =>
    Object.fromEntries(Object.entries(value).filter(([, each]) => each !== undefined)),
  );
  return { props: mapValues(fields, (field) => field.rule), value: fc.oneof(whole, lean) };
}

const { fields } = fc.letrec((tie) => ({
  fields: fc.dictionary(word, tie("rule"), { minKeys: 1, maxKeys: 3 }).map(objectParts),
  container: fc.oneof(
    tie("fields").map(({ props, value }) => ({ rule: { type: "object", props }, value })),
    tie("rule").map(({ rule, value }) => ({ rule: { type: "array", items: rule }, value: few(value) })),
    tie("rule").map(({ rule, value }) => ({
      rule: { type: "record", value: rule },
      value: fc.dictionary(plainWord, value, { maxKeys: 2 }),
    })),
    fc.array(tie("rule"), { minLength: 1, maxLength: 2 }).map((items) => ({
      rule: { type: "tuple", items: items.map((item) => item.rule) },
      value: fc.oneof(fc.tuple(...items.map((item) => item.value)), fc.constant([])),
    })),
  ),
  modified: fc
    .tuple(
      fc.oneof({ maxDepth: 3, depthIdentifier: "rules" }, scalars, tie("container")),
      modifiers,
      fc.boolean(),
    )
    .map(([{ rule, value }, [flags, ...extras], isShort]) => {
      const long = { ...rule, ...flags };
      const short = rule.props
        ? { $$type: shorthand({ type: "object", ...flags }), ...rule.props }
        : shorthand(long);
      return {
        rule: isShort ? short : long,
        value: fc.oneof(value, ...extras.map((extra) => fc.constant(extra))),
      };
    }),
  rule: fc.oneof(
    { maxDepth: 3, depthIdentifier: "lists" },
    { arbitrary: tie("modified"), weight: 5 },
    // One member is a primitive: a value that fails one object rule is changed by it, and may pass the next.
    fc
      .tuple(
        tie("modified").filter(({ rule }) => !/object|array|record|tuple/.test(JSON.stringify(rule))),
        tie("modified"),
      )
      .map(([first, second]) => ({
        rule: [first.rule, second.rule],
        // A member's modifiers do not count in a list.
        value: fc.oneof(first.value, second.value).filter((value) => value != null),
      })),
  ),
}));

/** A whole schema, as `rule`. */
export const schemas = fc.oneof(
  fields.map(({ props, value }) => ({ rule: props, value })),
  fields.map(({ props, value }) => ({ rule: { ...props, $$strict: true }, value })),
  fields.map(({ props, value }) => ({ rule: { $$root: true, type: "object", props }, value })),
);
