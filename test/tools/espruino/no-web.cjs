// Loaded into the upload tool by the tests: a request ends the tool before anything is sent.
for (const name of ["node:http", "node:https"]) {
  process.getBuiltinModule(name).request = () => {
    console.error("the upload tool asked the web");
    process.exit(1);
  };
}
