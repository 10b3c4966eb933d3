// Files go to the server as they are, and every refusal comes back as a sentence.
(() => {
  function replyOf(request) {
    if (request.response) return request.response;
    if (request.status === 413) return { error: "The file is past the server's size limit." };
    if (request.status) return { error: `The server did not take the file (status ${request.status}). Try again.` };
    return { error: "The upload was cut off: the file may be too large, or the server away." };
  }

  // Resolves to {upload, name}, or to {error}. Only XMLHttpRequest tells how much has been sent.
  trendbreak.upload = (content, name, kind) =>
    new Promise((resolve) => {
      const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
      const bar = trendbreak.progressBar(`Uploading ${name}`, () => request.abort());
      request.upload.onprogress = ({ loaded, total }) => bar.show(loaded < total ? loaded / total : 0);
      request.onabort = () => resolve({ error: "The upload was cancelled." });
      request.onloadend = () => {
        bar.remove();
        resolve(replyOf(request));
      };
      request.open("POST", trendbreak.url(`api/uploads?${new URLSearchParams({ name, ...(kind && { kind }) })}`));
      request.setRequestHeader("Content-Type", "application/octet-stream");
      request.send(content);
    });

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
