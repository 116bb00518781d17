// @ts-check
// Runs each line of standard input in DuckDB, and prints the seconds that it took.
// Arguments: the directory that @duckdb/node-api is installed under, and a database file.

import { createRequire } from "node:module";
import { createInterface } from "node:readline";

const [modules, file] = process.argv.slice(2);
const { DuckDBInstance } = createRequire(`${modules}/`)("@duckdb/node-api");
const connection = await (await DuckDBInstance.create(file, { threads: "2" })).connect();
for await (const line of createInterface({ input: process.stdin })) {
  const start = performance.now();
  await connection.run(line);
  console.log((performance.now() - start) / 1000);
}
