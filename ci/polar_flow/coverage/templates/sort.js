// A click on a column's heading sorts its table, and the next click reverses the order.
for (const table of document.querySelectorAll("table.sortable")) {
  const [head, ...rows] = table.rows;
  for (const heading of head.cells) {
    const key = (row) => {
      const cell = row.cells[heading.cellIndex];
      return cell?.dataset.key ?? cell?.textContent.trim() ?? "";
    };
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const rising = heading.ariaSort !== "ascending";
      for (const other of head.cells) other.ariaSort = null;
      heading.ariaSort = rising ? "ascending" : "descending";
      const order = (a, b) => key(a) - key(b) || key(a).localeCompare(key(b), "en", { numeric: true });
      head.after(...[...rows].sort((a, b) => (rising ? order(a, b) : order(b, a))));
    });
  }
}
