export function typeNameOf({ name }: { name: string }): string {
  return name.replace(/(?:^|[^\p{L}\d]+)(.?)/gu, (_, first: string) => first.toUpperCase());
}
