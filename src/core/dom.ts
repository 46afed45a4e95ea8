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

/** A hidden input, which opens the file picker when it is clicked. */
export function filePicker(onFiles: (files: File[]) => void): HTMLInputElement {
  const picker = element('input', { type: 'file', multiple: true, hidden: true });
  picker.onchange = () => {
    if (picker.files?.length) onFiles([...picker.files]);
    picker.value = '';
  };
  return picker;
}

export function fileButton(label: string, onFiles: (files: File[]) => void): HTMLElement {
  const picker = filePicker(onFiles);
  const opener = button(label, () => picker.click());
  return element('span', {}, opener, picker);
}

/** Takes files dropped anywhere on the page. The body has the class `dropping` while they are held over it. */
export function acceptDrops(onFiles: (files: File[], target: EventTarget | null) => void): void {
  const { classList } = document.body;
  let leaving: ReturnType<typeof setTimeout> | undefined;
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    clearTimeout(leaving);
    classList.add('dropping');
  });
  // It also fires between any two elements, just before the next `dragover`.
  addEventListener('dragleave', () => {
    clearTimeout(leaving);
    leaving = setTimeout(() => classList.remove('dropping'), 150);
  });
  addEventListener('drop', (event) => {
    classList.remove('dropping');
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    onFiles([...event.dataTransfer.files], event.target);
  });
}

export function canvasOf(image: ImageData): HTMLCanvasElement {
  const canvas = element('canvas', { width: image.width, height: image.height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

/** Shows a modal form. Resolves to the value of the button that closed it, which is empty for Escape. */
export function showForm(ariaLabel: string, ...children: Child[]): Promise<string> {
  const dialog = element('dialog', { ariaLabel }, element('form', { method: 'dialog' }, ...children));
  document.body.appendChild(dialog).showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
  });
}
