// What a command is given to work with.

interface Output {
  write(text: string): void;
}

/** All that a command knows of its surroundings. */
export interface Io {
  cwd: string;
  env: NodeJS.ProcessEnv;
  stdout: Output;
  stderr: Output;
}
