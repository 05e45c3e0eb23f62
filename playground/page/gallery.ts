// The lessons, in the order in which they teach.

import lessons from "../gallery/lessons.json";
import { BLANK, type State } from "./state";

export interface Lesson {
  title: string;
  state: State;
}

/** The bundle holds the files, so this fetches nothing. */
export function gallery(): Promise<Lesson[]> {
  return Promise.all(
    lessons.map(async ({ file, title, fields }): Promise<Lesson> => {
      const text: { default: string } = await ("language" in fields
        ? import(`../gallery/${file}.rs`)
        : import(`../gallery/${file}.rslr`));
      return { title, state: Object.assign({ ...BLANK }, fields, { program: text.default.replaceAll("\r", "") }) };
    }),
  );
}
