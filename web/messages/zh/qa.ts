import type { qa as english } from "../en/qa";

export const qa: typeof english = {
  qa: {
    title: "质检",
    station: "工位",
    noPage: "没有这个页面。",
    loading: "正在加载…",
    filters: "筛选",
    search: "搜索",
    any: "全部",
    firstPage: "第一页",
    nextPage: "下一页",
    time: "时间",
    by: "经办人",
    reason: "原因",

    audit: {
      title: "审计",
      action: "操作",
      subject: "对象",
      detail: "详情",
      none: "没有此类操作。",
      actions: {
        void: "作废测试",
        closure: "关闭批次",
        disposition: "处置",
        switching: "转移决定",
        calibration: "校准",
        golden_reference: "登记金样",
      },
    },
  },
};
