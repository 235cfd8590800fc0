#include "cli/converters.h"

const char INPUT_PATH[] = "IN", OUTPUT_PATH[] = "OUT", KIND[] = "KIND";

static const unsigned char SCRIPT[] = {
#include "convert.inc"
    0};

#define PYTHON                                                                                     \
    { "python3", "-c", (const char *)SCRIPT, KIND, INPUT_PATH }

/* GDAL rounds its text unless it is told not to. So many digits give any double back. */
const Converter CONVERTERS[] = {
    {"laz", "out.las", PYTHON, "pip install 'laspy[lazrs]'; laszip or PDAL will do too"},
    {"laz", "out.las", {"laspy", "decompress", INPUT_PATH, "--output-path", OUTPUT_PATH}, NULL},
    {"laz", "out.las", {"laszip", "-i", INPUT_PATH, "-o", OUTPUT_PATH}, NULL},
    {"laz",
     "out.las",
     {"pdal", "translate", INPUT_PATH, OUTPUT_PATH, "--writers.las.forward=all"},
     NULL},
    {"gltf glb",
     "out.assbin",
     {"assimp", "export", INPUT_PATH, OUTPUT_PATH, "-fassbin"},
     "assimp, which on Debian is in assimp-utils"},
    {"shp gpkg fgb",
     "out.csv",
     {"ogr2ogr", "-f", "CSV", "/vsistdout/", INPUT_PATH, "-lco", "GEOMETRY=AS_WKT", "-select",
      NO_FIELD, "-skipfailures", "--config", "OGR_WKT_PRECISION", "350", "--config",
      "OGR_WKT_ROUND", "NO", "--config", "CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
     "ogr2ogr, which on Debian is in gdal-bin"},
    {"e57", "out", PYTHON, "pip install pye57"},
    {"parquet", "out", PYTHON, "pip install numpy pyarrow, and for GeoParquet shapely"},
    {"xlsx", "out", PYTHON, "pip install openpyxl"},
    {"xls", "out", PYTHON, "pip install xlrd"},
};

const size_t CONVERTER_COUNT = sizeof CONVERTERS / sizeof *CONVERTERS;
