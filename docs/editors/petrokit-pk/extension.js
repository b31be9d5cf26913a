// Starts `petrokit lsp` for .pk files.
const vscode = require("vscode");

let client;

exports.activate = async () => {
  let LanguageClient;
  try {
    ({ LanguageClient } = require("vscode-languageclient/node"));
  } catch {
    return; // `npm install` has not been run here, so there are only colours
  }
  const [command, ...args] = vscode.workspace.getConfiguration("petrokit").get("server");
  client = new LanguageClient("petrokit", "petrokit", { command, args }, { documentSelector: [{ language: "pk" }] });
  await client.start();
};

exports.deactivate = () => client?.stop();
