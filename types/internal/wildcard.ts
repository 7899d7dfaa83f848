/** Any name that holds a wildcard. */
export type Wildcard = `${string}${"*" | "?"}${string}`;

type AsString<Pattern, Mark extends string> = Pattern extends `${infer Before}${Mark}${infer After}`
  ? `${Before}${string}${AsString<After, Mark>}`
  : Pattern & string;

/** A template that covers what a pattern is meant to match: `user.*` gives `user.${string}`. */
export type Template<Pattern> = Pattern extends `${infer Before}?${infer After}`
  ? `${AsString<Before, "*">}${string}${Template<After>}`
  : Pattern extends `${infer Before}**${infer After}`
    ? `${AsString<Before, "*">}${string}${Template<After>}`
    : AsString<Pattern, "*">;

/** `*`, `**` and `*.*` have no literal part: were they to admit names, no typo would be caught. */
export type HasLiteralPart<Pattern> = Pattern extends `${infer First}${infer Rest}`
  ? First extends "*" | "?" | "."
    ? HasLiteralPart<Rest>
    : true
  : false;

type HasNoDot<Text> = Text extends `${string}.${string}` ? false : true;

/** Lets a star take one more character at a time, up to `Stop`, until the rest of the pattern fits. */
type AfterStar<Text, Pattern, Stop> =
  MatchesExpression<Text, Pattern> extends true
    ? true
    : Text extends `${infer First}${infer Rest}`
      ? First extends Stop
        ? false
        : AfterStar<Rest, Pattern, Stop>
      : false;

/** The broker's regular expression, in which a dot is unescaped and so stands for any character. */
type MatchesExpression<Text, Pattern> = Pattern extends `**${infer Rest}`
  ? AfterStar<Text, Rest, never>
  : Pattern extends `*${infer Rest}`
    ? AfterStar<Text, Rest, ".">
    : Pattern extends `${infer Wanted}${infer Rest}`
      ? Text extends `${infer First}${infer RestOfText}`
        ? Wanted extends "." | "?" | First
          ? MatchesExpression<RestOfText, Rest>
          : false
        : false
      : Text extends ""
        ? true
        : false;

/** Rules out most names in one step, before the walk by characters: they lack the pattern's last word. */
type LastWord<Pattern> = Pattern extends `${string}.${infer Rest}`
  ? LastWord<Rest>
  : Pattern extends Wildcard
    ? ""
    : Pattern & string;

/**
 * A template that every match of a pattern fits. Intersecting the names with it rules out most of them
 * at no cost in instantiations, of which testing each name against each pattern would run out.
 */
export type Sieve<Pattern> = Pattern extends `${infer Prefix}*${infer Rest}`
  ? Rest extends "" | "*"
    ? Prefix extends Wildcard
      ? string
      : `${Prefix}${string}`
    : `${string}${LastWord<Pattern>}`
  : string;

/** The broker looks for a dot only from the second character after the prefix. */
type MatchesPrefix<Text, Prefix extends string> = Text extends `${Prefix}${infer Rest}`
  ? Rest extends `.${infer Tail}`
    ? HasNoDot<Tail>
    : HasNoDot<Rest>
  : false;

type MatchesInner<Text, Pattern> = Text extends `${string}${LastWord<Pattern>}`
  ? MatchesExpression<Text, Pattern>
  : false;

/** Whether a listener's pattern hears an event, exactly as the broker decides it, quirks included. */
export type Matches<Text, Pattern> = Pattern extends "*"
  ? HasNoDot<Text>
  : Pattern extends `${infer Prefix}*${infer Rest}`
    ? Prefix extends Wildcard
      ? MatchesInner<Text, Pattern>
      : Rest extends ""
        ? MatchesPrefix<Text, Prefix>
        : Rest extends "*"
          ? Text extends `${Prefix}${string}`
            ? true
            : false
          : MatchesInner<Text, Pattern>
    : Pattern extends Wildcard
      ? MatchesInner<Text, Pattern>
      : Text extends Pattern
        ? true
        : false;
