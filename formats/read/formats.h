/* The formats. A Sniffer looks at the start of the window, and may starve it. */
#pragma once

#include "formats/read/source.h"

typedef bool Sniffer(Source *source);
typedef sure_status FormatReader(Source *source);

/* These start with a window of at least HEAD_BYTES, or the whole file. */
Sniffer is_npy, is_las, is_binary_stl, is_geojson, is_wkt, is_arrays, is_assbin;
FormatReader read_npy, read_las, read_binary_stl, read_geojson, read_wkt, read_arrays, read_assbin;

/* These start with a window of lines. */
Sniffer is_ply, is_pcd, is_off, is_stl, is_obj, is_pdb, is_qhull, is_pts;
FormatReader read_ply, read_pcd, read_off, read_stl, read_obj, read_pdb, read_qhull, read_pts,
    read_table;
