// Files go to the server as they are, and every refusal comes back as a sentence.
(() => {
  // Resolves to {upload, name}, or to {error}.
  trendbreak.upload = async (content, name) => {
    try {
      const address = trendbreak.url(`api/uploads?name=${encodeURIComponent(name)}`);
      const headers = { "Content-Type": "application/octet-stream" };
      const reply = await fetch(address, { method: "POST", body: content, headers });
      if (reply.headers.get("Content-Type")?.includes("json")) return await reply.json();
      if (reply.status === 413) return { error: "The file is past the server's size limit." };
      return { error: `The server did not take the file (status ${reply.status}). Try again.` };
    } catch {
      return { error: "The upload was cut off: the file may be too large, or the server away." };
    }
  };

  trendbreak.onClick("data-upload", (_, path) => {
    const chooser = Object.assign(document.createElement("input"), { type: "file" });
    chooser.onchange = async () => {
      const [file] = chooser.files;
      const { upload, error } = await trendbreak.upload(file, file.name);
      if (error) trendbreak.request({ problem: { message: error, field: path } });
      else trendbreak.request({ set: { [path]: { upload } } });
    };
    chooser.click();
  });
})();
