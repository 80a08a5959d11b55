# Compiles the engine to WebAssembly, and packs it. scripts/js runs this from the project's root.

out := build/js
objects_at := build/js-objects
sources := $(shell find src/core src/cpu src/api -name '*.c') src/cluster/group.c cuda/absent.c js/native/standalone.c
sources := $(filter-out src/api/mpi.c src/api/report.c src/api/set_layout.c,$(sources))
objects := $(sources:%.c=$(objects_at)/%.o)

target := --target=wasm32-wasi --sysroot=/usr
flags := -std=c11 -O3 -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext -fvisibility=hidden \
  -ffp-contract=off -fno-math-errno -DNDEBUG -D_DEFAULT_SOURCE -DVARIANT=portable -DLANES=2 -Iinclude -Isrc -Icuda \
  -Wall -Wextra -Wshadow -Wconversion -Wno-missing-field-initializers $(if $(CI),-Werror)
exports := malloc free tables_as_json $(addprefix legible_,create destroy error status_text set set_graph set_radii set_lengths score \
  value standard_error get note edges details chosen_details)

$(out)/legible.js: $(objects_at)/legible.wasm js/pack.js js/legible.d.ts $(wildcard js/src/*.js) docs/javascript.md
	node js/pack.js $< $(out)

$(objects_at)/legible.wasm: $(objects)
	clang $(target) -nostartfiles -Wl,--no-entry,--strip-all,--stack-first,-z,stack-size=1048576 \
	  $(exports:%=-Wl,--export=%) $^ -o $@

$(objects_at)/%.o: %.c js/Makefile
	@mkdir -p $(@D)
	clang $(target) $(flags) -MMD -MP -c $< -o $@

-include $(objects:.o=.d)
