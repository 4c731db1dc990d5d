// Puts YASGUI in place of the plain form where it is installed, and warns of the https spelling of schema.org.
const form = document.getElementById("plain");
const text = form.elements.query;
const warn = (query) => {
  document.getElementById("https-warning").hidden = !query.includes("https://schema.org");
};
text.addEventListener("input", () => warn(text.value));

if (window.Yasgui) {
  // These completers would ask other hosts for prefixes and terms.
  Yasgui.Yasqe.defaults.autocompleters = ["variables"];
  Yasgui.Yasqe.defaults.syntaxErrorCheck = false;
  // Tab leaves the editor, as it does any other control.
  Yasgui.Yasqe.defaults.extraKeys = { ...Yasgui.Yasqe.defaults.extraKeys, Tab: false, "Shift-Tab": false };
  const editor = new Yasgui(document.getElementById("editor"), {
    requestConfig: { endpoint: form.action },
    copyEndpointOnNewTab: true,
    persistenceId: null,
    populateFromUrl: false,
  });
  const tab = editor.getTab();
  tab.setQuery(text.value);
  editor.on("tabChange", (_, changed) => warn(changed.getQuery()));
  tab.getYasqe().on("change", (yasqe) => warn(yasqe.getValue()));
  form.hidden = true;
}
