import { Errors } from "moleculer";
import { defineService } from "moleculer-contracts";
import { z } from "zod";

interface Note {
  id: number;
  text: string;
  writtenAt: Date;
}

const notes: Note[] = [];

export default defineService({
  name: "notes",
  actions: {
    /** Lists the latest notes. */
    list: {
      params: { limit: { type: "number", convert: true, min: 1, default: 10 } },
      handler: (ctx) => notes.slice(-ctx.params.limit),
    },
    /** Finds one note. */
    get: {
      params: { id: { type: "number", convert: true } },
      handler(ctx) {
        const note = notes.find(({ id }) => id === ctx.params.id);
        if (!note) throw new Errors.MoleculerClientError("There is no such note.", 404, "NOT_FOUND");
        return note;
      },
    },
    /** Writes a note. */
    create: {
      params: z.object({ text: z.string().min(1) }),
      handler(ctx) {
        const note: Note = { id: notes.length + 1, text: ctx.params.text, writtenAt: new Date() };
        notes.push(note);
        return note;
      },
    },
  },
});
