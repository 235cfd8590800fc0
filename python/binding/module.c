/* The module, which has no state. */
#include "python/binding/binding.h"

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "surehull._core"};

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void) {
    PyMethodDef *const tables[] = {HULL_FUNCTIONS,    READER_FUNCTIONS,     DELAUNAY_FUNCTIONS,
                                   SIMPLEX_FUNCTIONS, FACE_PLANE_FUNCTIONS, SPHERE_FUNCTIONS,
                                   RIDGE_FUNCTIONS,   VORONOI_FUNCTIONS,    REGION_FUNCTIONS,
                                   VERIFY_FUNCTIONS,  ORACLE_FUNCTIONS,     NULL};
    PyObject *module = PyModule_Create(&definition);
    bool is_whole = module && PyModule_AddStringConstant(module, "VERSION", sure_version()) == 0;
    for (PyMethodDef *const *table = tables; is_whole && *table; table++)
        is_whole = PyModule_AddFunctions(module, *table) == 0;
    if (!is_whole)
        Py_CLEAR(module);
    return module;
}
