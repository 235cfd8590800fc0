#include "formats/read/foreign.h"

#include "formats/read/json.h"
#include "formats/read/share.h"

#define BY_OGR "convert it with: ogr2ogr out.geojson FILE"
#define BY_PDAL "convert it with: pdal translate FILE out.las"
#define BY_ASSIMP "convert it with: assimp export FILE out.ply"
#define BY_CAD "export it from your CAD program as STL or OBJ"
#define BY_SAVING "save the sheet as CSV"
#define BY_PYTHON "load it in Python, and write the points with numpy.save"
#define BY_GDAL "convert it with: gdal_translate -of XYZ FILE out.xyz"
#define BY_MESHIO "convert it with: meshio convert FILE out.ply"
#define BY_BABEL "convert it with: obabel FILE -O out.xyz"

#define BYTES(literal)                                                                             \
    { literal, sizeof(literal) - 1 }

static const Foreign FOREIGN[] = {
    {"LAZ", "laz", {0}, 0, BY_PDAL ", or: laszip -i FILE -o out.las", "laz"},
    {"E57", "e57", BYTES("ASTM-E57"), 0, BY_PDAL, "e57"},
    {"PTX", "ptx", {0}, 0, BY_PDAL, NULL},
    {"an Excel workbook", "xlsx xlsm", {0}, 0, BY_SAVING, "xlsx"},
    {"an old Excel workbook", "xls", BYTES("\xd0\xcf\x11\xe0"), 0, BY_SAVING, "xls"},
    {"a spreadsheet", "ods xlsb numbers", {0}, 0, BY_SAVING, NULL},
    {"a ZIP archive", "zip npz kmz 3mf", BYTES("PK\3\4"), 0,
     "unpack it with unzip; if it is a spreadsheet, " BY_SAVING, NULL},
    {"a tar archive", "tar tgz", BYTES("ustar\0"), 257, "unpack it with tar -xf", NULL},
    {"a tar archive", "", BYTES("ustar  \0"), 257, "unpack it with tar -xf", NULL},
    {"a 7z archive", "7z", BYTES("7z\xbc\xaf"), 0, "unpack it with 7z x", NULL},
    {"packed by gzip twice", "", BYTES("\x1f\x8b"), 0, "pipe it in through gzip -dc", NULL},
    {"packed by bzip2", "bz2", BYTES("1AY&SY"), 4, "pipe it in through bzip2 -dc", NULL},
    {"packed by xz", "xz", BYTES("\xfd\x37zXZ"), 0, "pipe it in through xz -dc", NULL},
    {"packed by Zstandard", "zst", BYTES("\x28\xb5\x2f\xfd"), 0, "pipe it in through zstd -dc",
     NULL},
    {"a part of a shapefile", "shx dbf prj cpg", {0}, 0, "give its .shp", NULL},
    {"a shapefile", "shp", BYTES("\0\0\x27\x0a"), 0, BY_OGR, "shp"},
    {"a GeoPackage or SQLite", "gpkg sqlite", BYTES("SQLite format 3\0"), 0, BY_OGR, "gpkg"},
    {"FlatGeobuf", "fgb", BYTES("fgb\3"), 0, BY_OGR, "fgb"},
    {"TopoJSON", "topojson", {0}, 0, BY_OGR, NULL},
    {"XML", "kml gpx gml xml", BYTES("<?xml"), 0,
     "for KML, GPX or GML, " BY_OGR "; for a mesh, " BY_ASSIMP, NULL},
    {"TIFF", "tif tiff", BYTES("II*\0"), 0, BY_GDAL, NULL},
    {"Parquet", "parquet", BYTES("PAR1\x15"), 0, BY_PYTHON, "parquet"},
    {"HDF5 or MATLAB data", "h5 hdf5 mat", BYTES("\x89HDF"), 0, BY_PYTHON, NULL},
    {"glTF", "glb", BYTES("glTF"), 0, BY_ASSIMP, "glb"},
    {"glTF", "gltf", {0}, 0, BY_ASSIMP, "gltf"},
    {"an Esri grid", "", BYTES("ncols "), 0, BY_GDAL, NULL},
    {"an Esri grid", "", BYTES("ncols\t"), 0, BY_GDAL, NULL},
    {"a GRASS grid", "", BYTES("north:"), 0, BY_GDAL, NULL},
    {"a Surfer grid", "grd", BYTES("DSAA"), 0, BY_GDAL, NULL},
    {"NetCDF", "nc", BYTES("CDF\1"), 0, BY_PYTHON, NULL},
    {"Arrow or Feather", "arrow feather", BYTES("ARROW1"), 0, "save it as Parquet", NULL},
    {"MATLAB data", "", BYTES("MATLAB 5.0 MAT"), 0, "save the points with writematrix", NULL},
    {"Matrix Market", "mtx", BYTES("%%MatrixMarket"), 0, BY_PYTHON, NULL},
    {"R data", "rds rda rdata", BYTES("RDX3\n"), 0, "save the points with write.csv", NULL},
    {"a pickle", "pkl pickle pt", {0}, 0, BY_PYTHON, NULL},
    {"an image or a document", "png jpg jpeg pdf docx html htm svg", BYTES("\x89PNG"), 0,
     "give a file of points", NULL},
    {"CIF", "cif mmcif", BYTES("data_"), 0, BY_BABEL, NULL},
    {"MOL2", "mol2", BYTES("@<TRIPOS>"), 0, BY_BABEL, NULL},
    {"a molecule", "mol sdf gro pdbqt cube vasp", {0}, 0, BY_BABEL, NULL},
    {"a LAMMPS dump", "lammpstrj", BYTES("ITEM: TIMESTEP"), 0, "dump it in the style xyz", NULL},
    {"Gmsh", "msh", BYTES("$MeshFormat"), 0, BY_MESHIO, NULL},
    {"Medit", "mesh", BYTES("MeshVersionFormatted"), 0, BY_MESHIO, NULL},
    {"Abaqus input", "inp", BYTES("*Heading"), 0, BY_MESHIO, NULL},
    {"cdd's text", "ine ext", {0}, 0, "write its rows as a plain table", NULL},
    {"NMEA", "nmea", BYTES("$GP"), 0,
     "convert it with: gpsbabel -i nmea -f FILE -o unicsv -F out.csv", NULL},
    {"USD", "usd usda usdc usdz", BYTES("#usda"), 0, "export it as glTF", NULL},
    {"Draco", "drc", BYTES("DRACO\2"), 0, "convert it with: draco_decoder -i FILE -o out.ply",
     NULL},
    {"FBX", "fbx", BYTES("Kaydara FBX"), 0, BY_ASSIMP, NULL},
    {"a scene", "dae 3ds x3d wrl blend", BYTES("#VRML"), 0, BY_ASSIMP, NULL},
    {"VTK", "vtk vtu vtp", BYTES("# vtk DataFile"), 0, BY_MESHIO, NULL},
    {"STEP", "step stp", BYTES("ISO-10303-21"), 0, BY_CAD, NULL},
    {"a CAD model", "dwg dxf iges igs sldprt 3dm", {0}, 0, BY_CAD, NULL},
};

enum { FOREIGN_COUNT = sizeof FOREIGN / sizeof *FOREIGN };

const Foreign *foreign_by_extension(Text extension) {
    for (size_t i = 0; i < FOREIGN_COUNT; i++)
        if (is_one_of(extension, FOREIGN[i].extensions))
            return &FOREIGN[i];
    return NULL;
}

static bool is_gltf(Source *source) {
    Source muted;
    Scanner scanner = {.rest = source->bytes, .is_whole = true};
    ShortText key;
    if (!take(&scanner, '{'))
        return false;
    scanner = scan_json_head(source, &muted);
    (void)take(&scanner, '{');
    for (size_t i = 0; has_item(&scanner, i, '}') && take_key(&scanner, &key) == SURE_OK; i++) {
        if (is_one_of(text_of(key.text), "accessors bufferViews") ||
            (strcmp(key.text, "asset") == 0 && peek(&scanner) == '{'))
            return true;
        if (is_one_of(text_of(key.text), "type features") || pass_value(&scanner) != SURE_OK)
            break;
    }
    return false;
}

/* A signature that is a plain word may as well start a table's header. */
static bool has_signature(Text bytes, const Foreign *format) {
    Text signature = format->signature, line;
    if (signature.size == 0 || bytes.size < format->offset + signature.size)
        return false;
    if (format->offset > 0 || signature.start[0] < 'a' || signature.start[0] > 'z' || format->kind)
        return memcmp(bytes.start + format->offset, signature.start, signature.size) == 0;
    (void)next_line(&(Lines){{bytes.start, min_size(bytes.size, HEAD_BYTES)}, 0}, &line);
    return take_prefix(&line, signature.start) && !is_one_of(line, "x y z") &&
           strcspn(trimmed(line).start, " \t,;|") >= trimmed(line).size &&
           (is_digit(trimmed(line).start[0]) || signature.start[0] == 'd');
}

/* A workbook is a ZIP archive whose first entry is one of a few. */
static bool is_workbook(Text bytes) {
    enum { NAME = 30 };
    Text name = text_after(bytes, min_size(NAME, bytes.size));
    return starts_with(bytes, "PK\3\4") &&
           (starts_with(name, "[Content_Types]") || starts_with(name, "xl/") ||
            starts_with(name, "docProps/") || starts_with(name, "_rels/"));
}

const Foreign *foreign_by_content(Source *source) {
    if (is_workbook(source->bytes))
        return foreign_by_extension(text_of("xlsx"));
    for (size_t i = 0; i < FOREIGN_COUNT; i++)
        if (has_signature(source->bytes, &FOREIGN[i]))
            return &FOREIGN[i];
    return is_gltf(source) ? foreign_by_extension(text_of("gltf")) : NULL;
}

sure_status read_foreign(Source *source, const Foreign *format) {
    if (!format->kind || !source->reader->convert || source->is_converted)
        return BAD_INPUT(source, 0, "the file is %s, which is not read; %s", format->name,
                         format->advice);
    TRY(claim_share(source, false));
    return source->reader->convert(source, format);
}
