/** Adds commits in one git process. Each is a message and the file that it writes. */
export function importCommits(repo, commits) {
  const stream = commits.map(([message, file], index) =>
    `commit refs/heads/main\ncommitter T <t@example.com> ${1_700_000_000 + index} +0000\n` +
    `data ${message.length}\n${message}\n${index === 0 ? `from ${repo.head()}\n` : ""}` +
    `M 644 inline ${file}\ndata ${String(index).length}\n${index}\n`
  );
  repo.write({ "../stream": stream.join("") });
  repo.shell("git fast-import --quiet <../stream; git reset --quiet --hard");
}
