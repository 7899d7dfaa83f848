import createClient from "openapi-fetch";
import type { paths } from "./api.gen";

/** What a browser would run. It knows the server only through the types that openapi-typescript wrote. */
export async function visit(baseUrl: string) {
  const client = createClient<paths>({ baseUrl });

  const created = await client.POST("/api/notes", { body: { text: "Buy tea" } });
  console.log(`Wrote note ${created.data?.id}`);

  const listed = await client.GET("/api/notes", { params: { query: { limit: 5 } } });
  console.log(`Notes: ${listed.data?.map((note) => note.text)}`);

  const missing = await client.GET("/api/notes/{id}", { params: { path: { id: 9 } } });
  console.log(`Note 9: ${missing.error?.message}`);
}
