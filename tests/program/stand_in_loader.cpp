// A libvulkan.so.1 that passes everything on to the real one, REAL_LOADER, but misbehaves when told to:
//
//   a file called "reset" in the working folder   the device is lost, from the next submission on
//   MEMORY_MIB                                    allocations fail beyond this
//   VSYNC_MS                                      acquiring and presenting each wait this long
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <map>
#include <mutex>
#include <unistd.h>

using Function = void (*)();
using Lookup = Function (*)(void *, const char *);
using Handle = uint64_t;
const int OUT_OF_DEVICE_MEMORY = -2, DEVICE_LOST = -4;

struct AllocateInfo { int type; const void *next; uint64_t size; };

static Lookup real_device_lookup;
static Function real_submit, real_wait, real_idle, real_allocate, real_free, real_acquire, real_present;
static bool is_lost;
static std::mutex lock;
static std::map<Handle, uint64_t> sizes;
static uint64_t in_use;

template <class... Arguments> static int call(Function real, Arguments... arguments) {
    return reinterpret_cast<int (*)(Arguments...)>(real)(arguments...);
}

static uint64_t setting(const char *name, uint64_t usual) {
    return getenv(name) ? atoll(getenv(name)) : usual;
}

static int submit(void *queue, uint32_t count, void *submits, Handle fence) {
    int result = is_lost ? DEVICE_LOST : call(real_submit, queue, count, submits, fence);
    is_lost = is_lost || access("reset", F_OK) == 0;
    return result;
}

static int wait(void *device, void *info, uint64_t timeout) {
    return is_lost ? DEVICE_LOST : call(real_wait, device, info, timeout);
}

static int idle(void *device) {
    int result = call(real_idle, device);
    return is_lost ? DEVICE_LOST : result;
}

static int allocate(void *device, AllocateInfo *info, void *callbacks, Handle *memory) {
    std::lock_guard<std::mutex> guard(lock);
    if (in_use + info->size > setting("MEMORY_MIB", 1 << 20) << 20) return OUT_OF_DEVICE_MEMORY;
    int result = call(real_allocate, device, info, callbacks, memory);
    if (result == 0) in_use += sizes[*memory] = info->size;
    return result;
}

static void free_memory(void *device, Handle memory, void *callbacks) {
    std::lock_guard<std::mutex> guard(lock);
    in_use -= sizes[memory];
    sizes.erase(memory);
    call(real_free, device, memory, callbacks);
}

static int acquire(void *device, Handle swapchain, uint64_t timeout, Handle semaphore, Handle fence, uint32_t *index) {
    usleep(1000 * setting("VSYNC_MS", 0));
    return is_lost ? DEVICE_LOST : call(real_acquire, device, swapchain, timeout, semaphore, fence, index);
}

static int present(void *queue, void *info) {
    usleep(1000 * setting("VSYNC_MS", 0));
    return is_lost ? DEVICE_LOST : call(real_present, queue, info);
}

static Function device_lookup(void *device, const char *name) {
    const struct { const char *name; Function *real, own; } hooks[] = {
        {"vkQueueSubmit", &real_submit, Function(submit)},
        {"vkWaitSemaphores", &real_wait, Function(wait)},
        {"vkDeviceWaitIdle", &real_idle, Function(idle)},
        {"vkAllocateMemory", &real_allocate, Function(allocate)},
        {"vkFreeMemory", &real_free, Function(free_memory)},
        {"vkAcquireNextImageKHR", &real_acquire, Function(acquire)},
        {"vkQueuePresentKHR", &real_present, Function(present)},
    };
    Function real = real_device_lookup(device, name);
    for (const auto &hook : hooks) {
        if (real && strcmp(name, hook.name) == 0) return *hook.real = real, hook.own;
    }
    return real;
}

extern "C" Function vkGetInstanceProcAddr(void *instance, const char *name) {
    static Lookup real_lookup = Lookup(dlsym(dlopen(REAL_LOADER, RTLD_NOW), "vkGetInstanceProcAddr"));
    Function real = real_lookup(instance, name);
    if (!real || strcmp(name, "vkGetDeviceProcAddr") != 0) return real;
    real_device_lookup = Lookup(real);
    return Function(device_lookup);
}
