// Usage: spills KERNEL.spv [TYPE...], with the VkDescriptorType of each binding in turn.
// Compiles a kernel with the first Vulkan driver, and prints each statistic that the driver keeps of it.
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

#define MOST 64
#define INFO(Name, TYPE, ...) &(Vk##Name){.sType = VK_STRUCTURE_TYPE_##TYPE, __VA_ARGS__}
#define MUST(call) if ((call) < 0) { fputs(#call " failed\n", stderr); exit(1); }

static uint32_t code[1 << 20];

static VkDevice openDevice(void) {
  VkInstance instance;
  VkPhysicalDevice chip;
  VkDevice device;
  MUST(vkCreateInstance(INFO(InstanceCreateInfo, INSTANCE_CREATE_INFO,
    .pApplicationInfo = INFO(ApplicationInfo, APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_2)), NULL, &instance));
  MUST(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &chip));
  MUST(vkCreateDevice(chip, INFO(DeviceCreateInfo, DEVICE_CREATE_INFO,
    .enabledExtensionCount = 1,
    .ppEnabledExtensionNames = (const char *[]){VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME}), NULL, &device));
  return device;
}

static VkPipelineLayout layOut(VkDevice device, uint32_t count, char **types) {
  VkDescriptorSetLayoutBinding bindings[MOST];
  VkDescriptorSetLayout set;
  VkPipelineLayout layout;
  for (uint32_t at = 0; at < count; at++) {
    bindings[at] = (VkDescriptorSetLayoutBinding){at, atoi(types[at]), 1, VK_SHADER_STAGE_COMPUTE_BIT};
  }
  MUST(vkCreateDescriptorSetLayout(device, INFO(DescriptorSetLayoutCreateInfo, DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
    .bindingCount = count, .pBindings = bindings), NULL, &set));
  MUST(vkCreatePipelineLayout(device, INFO(PipelineLayoutCreateInfo, PIPELINE_LAYOUT_CREATE_INFO,
    .setLayoutCount = 1, .pSetLayouts = &set), NULL, &layout));
  return layout;
}

int main(int count, char **arguments) {
  VkDevice device = openDevice();
  VkShaderModule module;
  VkPipeline pipeline;
  size_t bytes = fread(code, 1, sizeof code, fopen(arguments[1], "rb"));
  MUST(vkCreateShaderModule(device, INFO(ShaderModuleCreateInfo, SHADER_MODULE_CREATE_INFO,
    .codeSize = bytes, .pCode = code), NULL, &module));
  MUST(vkCreateComputePipelines(device, NULL, 1, INFO(ComputePipelineCreateInfo, COMPUTE_PIPELINE_CREATE_INFO,
    .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR,
    .layout = layOut(device, count - 2, arguments + 2),
    .stage = *INFO(PipelineShaderStageCreateInfo, PIPELINE_SHADER_STAGE_CREATE_INFO,
      .stage = VK_SHADER_STAGE_COMPUTE_BIT, .module = module, .pName = "main")), NULL, &pipeline));

  VkPipelineExecutableStatisticKHR statistics[MOST] = {0};
  uint32_t found = MOST;
  PFN_vkGetPipelineExecutableStatisticsKHR read = (void *)vkGetDeviceProcAddr(device, "vkGetPipelineExecutableStatisticsKHR");
  MUST(read(device, INFO(PipelineExecutableInfoKHR, PIPELINE_EXECUTABLE_INFO_KHR, .pipeline = pipeline), &found, statistics));
  for (uint32_t at = 0; at < found; at++) printf("%s=%lu\n", statistics[at].name, statistics[at].value.u64);
}
