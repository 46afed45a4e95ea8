// Formats that people have, but that are not read here.
import { baseNameOf, type UserFile } from './file.ts';

const TO_GLB = 'Convert it to GLB, as Blender can';
const TO_GEOTIFF = 'Convert it to GeoTIFF, as gdal_translate can';
const TO_PNG = 'Convert it to PNG or EXR';
const TO_ZIP = 'Unpack it, and load what is in it';

/** What each is called, what to do, its extensions, and how it starts. */
const FORMATS: [string, string, string, RegExp?][] = [
  ['an FBX model', TO_GLB, 'fbx', /^(Kaydara FBX|; FBX)/],
  ['a USD or USDZ model', TO_GLB, 'usd usda usdc usdz', /^(PXR-USDC|#usda)/],
  ['a Blender file', 'Export it as GLB', 'blend', /^BLENDER/],
  ['a COLLADA model', TO_GLB, 'dae kmz', /<COLLADA/],
  ['a PLY model', TO_GLB, 'ply', /^ply\s+format/],
  ['a 3MF model', TO_GLB, '3mf model'],
  ['a 3ds Max model', TO_GLB, '3ds max'],
  ['a SketchUp model', TO_GLB, 'skp'],
  ['a STEP or IFC model', TO_GLB, 'step stp ifc', /^ISO-10303/],
  ['a LAS or LAZ point cloud', 'Grid it into a GeoTIFF, as PDAL or QGIS can', 'las laz', /^LASF/],
  ['an E57 point cloud', 'Mesh it, and export that as GLB', 'e57', /^ASTM-E57/],
  ['a NetCDF or HDF grid', TO_GEOTIFF, 'nc h5 hdf', /^(CDF[\cA\cB]|\x89HDF)/],
  ['an ERDAS Imagine grid', TO_GEOTIFF, 'img', /^EHFA_HEADER/],
  ['a DTED or USGS DEM tile', TO_GEOTIFF, 'dt0 dt1 dt2 dem', /^UHL1/],
  ['an Esri binary grid', TO_GEOTIFF, 'adf bil flt'],
  ['a JPEG 2000 image', 'Convert it to PNG or GeoTIFF', 'jp2', /^.{4}jP {2}/s],
  ['a KTX or KTX2 texture', TO_PNG, 'ktx ktx2', /^\xabKTX/],
  ['a DDS texture', TO_PNG, 'dds', /^DDS /],
  ['a Photoshop file', TO_PNG, 'psd', /^8BPS/],
  ['a Targa image', TO_PNG, 'tga'],
  ['a HEIC image', 'Convert it to JPEG', 'heic heif', /^.{4}ftyp(hei[cx]|mif1)/s],
  ['a JPEG XL image', TO_PNG, 'jxl', /^.{4}JXL /s],
  ['a gzip or tar archive', TO_ZIP, 'gz tgz tar', /^.\x8b\cH/s],
  ['a RAR or 7z archive', TO_ZIP, 'rar 7z', /^(Rar!|7z\xbc\xaf)/],
];

/** The words to follow its name, if its format is one of them. */
export function foreignFormatOf({ bytes, name }: UserFile): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 300));
  const extension = /\.(\w+)$/.exec(baseNameOf(name))?.[1] ?? '';
  const [label, advice] =
    FORMATS.find(([, , , signature]) => signature?.test(start)) ??
    FORMATS.find(([, , extensions]) => extensions.split(' ').includes(extension)) ??
    [];
  return label && `is ${label}, which cannot be read here. ${advice}.`;
}
