type Child = Node | string;

/** Makes an element. Strings become text nodes, so users' text can never turn into markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element('button', { type: 'button', onclick }, label);
}

/** Offers a file to save. */
export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A button that opens the file picker. */
export function fileButton(label: string, accept: string, onFile: (file: File) => void): HTMLElement {
  const picker = element('input', { type: 'file', accept, hidden: true });
  picker.onchange = () => {
    for (const file of picker.files ?? []) onFile(file);
    picker.value = '';
  };
  return element(
    'span',
    {},
    button(label, () => picker.click()),
    picker,
  );
}

/** Takes files dropped anywhere on the page. The body has the class `dropping` while one is held over it. */
export function acceptDrops(onFile: (file: File) => void): void {
  const { classList } = document.body;
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    classList.add('dropping');
  });
  addEventListener('dragleave', () => classList.remove('dropping'));
  addEventListener('drop', (event) => {
    classList.remove('dropping');
    for (const file of event.dataTransfer?.files ?? []) {
      event.preventDefault();
      onFile(file);
    }
  });
}
