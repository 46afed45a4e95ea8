// Reads and writes zips. A file is unpacked a piece at a time, and checked against its checksum.
import {
  BlobReader,
  BlobWriter,
  configure,
  type FileEntry,
  Uint8ArrayReader,
  ZipReader,
  ZipWriter,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { type Bytes, orDamaged, type Pace, refusal, type UserFile } from './file.ts';
import { checkLimit, LIMITS } from './limits.ts';

/** Folders, and what macOS and Windows add. */
const CLUTTER = /(^|[\\/])(__MACOSX[\\/]|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)|[\\/]$/i;
/** Deflate expands a thousandfold at most, so a piece of this size unpacks in a moment. */
const PIECE_BYTES = 16_384;
/** The zip format's codes for compression methods. */
const STORED = 0;
const DEFLATED = 8;

// A strict content security policy forbids the workers that the library would make.
configure({ useWebWorkers: false, chunkSize: PIECE_BYTES });

export interface ZippedFile {
  name: string;
  /** In bytes, when it is unpacked. */
  size: number;
  unpack(pace: Pace): Promise<UserFile>;
}

async function bytesOf(entry: FileEntry, pace: Pace): Promise<Bytes> {
  const bytes = new Uint8Array(entry.uncompressedSize);
  let filled = 0;
  const write = (piece: Uint8Array): ReturnType<Pace> => {
    if (filled + piece.length > bytes.length) throw new Error(`${entry.filename} is longer than it says`);
    bytes.set(piece, filled);
    filled += piece.length;
    return pace(filled / bytes.length);
  };
  await entry.getData(new WritableStream({ write }), { checkSignature: true });
  if (filled < bytes.length) throw new Error(`${entry.filename} is cut short`);
  return bytes;
}

function zippedFileOf(zip: Pick<UserFile, 'name'>, entry: FileEntry): ZippedFile {
  const name = entry.filename;
  const unpack = async (pace: Pace): Promise<UserFile> => {
    if (entry.encrypted) throw refusal(zip, 'has a password. Unpack it, and load what is in it.');
    if (![STORED, DEFLATED].includes(entry.compressionMethod))
      throw refusal(zip, 'is packed by a method other than Deflate. Unpack it, and load what is in it.');
    return { name, bytes: await orDamaged(zip, 'zip', () => bytesOf(entry, pace)) };
  };
  return { name, size: entry.uncompressedSize, unpack };
}

/** Lists the files in a zip's central directory, without unpacking any. */
export function listZip(zip: UserFile | File, pace: Pace): Promise<ZippedFile[]> {
  const source = zip instanceof Blob ? new BlobReader(zip) : new Uint8ArrayReader(zip.bytes);
  // No name here ever becomes a path on a disk.
  const reader = new ZipReader(source, { filenameValidation: 'tolerant' });
  return orDamaged(zip, 'zip', async () => {
    const listed: ZippedFile[] = [];
    for await (const entry of reader.getEntriesGenerator()) {
      if (!entry.directory && !CLUTTER.test(entry.filename)) listed.push(zippedFileOf(zip, entry));
      checkLimit(zip.name, listed.length, LIMITS.filesInAScene, 'files');
      await pace(0);
    }
    return listed;
  });
}

/** The files are stored as they are: most are compressed already. */
export async function writeZip(files: [path: string, content: Blob][]): Promise<Blob> {
  const writer = new ZipWriter(new BlobWriter('application/zip'), { level: 0 });
  for (const [path, content] of files) await writer.add(path, new BlobReader(content));
  return writer.close();
}
