// Formats that people have, but that are not read here.
import { baseNameOf, type UserFile } from './file.ts';

const TO_GLB = 'Convert it to GLB, as Blender can';
const TO_GEOTIFF = 'Convert it to GeoTIFF, as gdal_translate can';
const TO_PNG = 'Convert it to PNG or EXR';
const TO_ZIP = 'Unpack it, and load what is in it';

/** A signature is looked for in so many of a file's first bytes. */
const SIGNATURE_BYTES = 300;

interface ForeignFormat {
  label: string;
  advice: string;
  /** Separated by spaces. */
  extensions: string;
  signature?: RegExp;
}

const FORMATS: ForeignFormat[] = [
  { label: 'an FBX model', advice: TO_GLB, extensions: 'fbx', signature: /^(Kaydara FBX|; FBX)/ },
  {
    label: 'a USD or USDZ model',
    advice: TO_GLB,
    extensions: 'usd usda usdc usdz',
    signature: /^(PXR-USDC|#usda)/,
  },
  { label: 'a Blender file', advice: 'Export it as GLB', extensions: 'blend', signature: /^BLENDER/ },
  { label: 'a COLLADA model', advice: TO_GLB, extensions: 'dae kmz', signature: /<COLLADA/ },
  { label: 'a PLY model', advice: TO_GLB, extensions: 'ply', signature: /^ply\s+format/ },
  { label: 'a 3MF model', advice: TO_GLB, extensions: '3mf model' },
  { label: 'a 3ds Max model', advice: TO_GLB, extensions: '3ds max' },
  { label: 'a SketchUp model', advice: TO_GLB, extensions: 'skp' },
  { label: 'a STEP or IFC model', advice: TO_GLB, extensions: 'step stp ifc', signature: /^ISO-10303/ },
  {
    label: 'a LAS or LAZ point cloud',
    advice: 'Grid it into a GeoTIFF, as PDAL or QGIS can',
    extensions: 'las laz',
    signature: /^LASF/,
  },
  {
    label: 'an E57 point cloud',
    advice: 'Mesh it, and export that as GLB',
    extensions: 'e57',
    signature: /^ASTM-E57/,
  },
  {
    label: 'a NetCDF or HDF grid',
    advice: TO_GEOTIFF,
    extensions: 'nc h5 hdf',
    signature: /^(CDF[\cA\cB]|\x89HDF)/,
  },
  { label: 'an ERDAS Imagine grid', advice: TO_GEOTIFF, extensions: 'img', signature: /^EHFA_HEADER/ },
  { label: 'a DTED or USGS DEM tile', advice: TO_GEOTIFF, extensions: 'dt0 dt1 dt2 dem', signature: /^UHL1/ },
  { label: 'an Esri binary grid', advice: TO_GEOTIFF, extensions: 'adf bil flt' },
  {
    label: 'a JPEG 2000 image',
    advice: 'Convert it to PNG or GeoTIFF',
    extensions: 'jp2',
    signature: /^.{4}jP {2}/s,
  },
  { label: 'a KTX or KTX2 texture', advice: TO_PNG, extensions: 'ktx ktx2', signature: /^\xabKTX/ },
  { label: 'a DDS texture', advice: TO_PNG, extensions: 'dds', signature: /^DDS / },
  { label: 'a Photoshop file', advice: TO_PNG, extensions: 'psd', signature: /^8BPS/ },
  { label: 'a Targa image', advice: TO_PNG, extensions: 'tga' },
  {
    label: 'a HEIC image',
    advice: 'Convert it to JPEG',
    extensions: 'heic heif',
    signature: /^.{4}ftyp(hei[cx]|mif1)/s,
  },
  { label: 'a JPEG XL image', advice: TO_PNG, extensions: 'jxl', signature: /^.{4}JXL /s },
  { label: 'a gzip or tar archive', advice: TO_ZIP, extensions: 'gz tgz tar', signature: /^.\x8b\cH/s },
  { label: 'a RAR or 7z archive', advice: TO_ZIP, extensions: 'rar 7z', signature: /^(Rar!|7z\xbc\xaf)/ },
];

/** If a file has one of these formats, the message that refuses it, to follow the file's name. */
export function foreignFormatOf({ bytes, name }: UserFile): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  const extension = /\.(\w+)$/.exec(baseNameOf(name))?.[1] ?? '';
  const format =
    FORMATS.find(({ signature }) => signature?.test(start)) ??
    FORMATS.find(({ extensions }) => extensions.split(' ').includes(extension));
  return format && `is ${format.label}, which cannot be read here. ${format.advice}.`;
}
